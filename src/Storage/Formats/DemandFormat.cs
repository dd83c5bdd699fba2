using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Storage.Formats;

/// <summary>A shard's input: its products and periods, each with its actuals and forecasts.</summary>
internal static class DemandFormat
{
    private static readonly Frame Frame = new("input", 1);

    public static ReadOnlyMemory<byte> Write(IReadOnlyList<ProductPeriod> shard)
    {
        var capacity = shard.Sum(demand => SizeOf(demand.Actuals) + demand.Forecasts.Sum(forecast => SizeOf(forecast.Demand)));
        return Frame
            .Write(capacity, writer =>
            {
                var labels = new LabelWriter(writer);
                writer.Write7BitEncodedInt(shard.Count);
                foreach (var demand in shard)
                {
                    labels.Write(demand.Key.Period.Label);
                    labels.Write(demand.Key.Product);
                    writer.Write(demand.Actuals is not null);
                    if (demand.Actuals is { } actuals)
                    {
                        Write(writer, actuals);
                    }

                    writer.Write7BitEncodedInt(demand.Forecasts.Length);
                    foreach (var forecast in demand.Forecasts)
                    {
                        labels.Write(forecast.Series);
                        Write(writer, forecast.Demand);
                    }
                }
            })
            .Written();
    }

    public static ProductPeriod[] Read(string name, ReadOnlyMemory<byte> blob)
    {
        var reader = Frame.Open(name, blob).ToReader();
        var labels = new LabelReader(reader);
        var shard = new ProductPeriod[reader.Read7BitEncodedInt()];
        for (var index = 0; index < shard.Length; index++)
        {
            var key = new ProductPeriodKey(new Period(labels.Read()), labels.Read());
            var actuals = reader.ReadBoolean() ? ReadValues(reader) : null;
            var forecasts = new SeriesForecast[reader.Read7BitEncodedInt()];
            for (var forecast = 0; forecast < forecasts.Length; forecast++)
            {
                forecasts[forecast] = new SeriesForecast(labels.ReadSeries(), ReadValues(reader));
            }

            shard[index] = new ProductPeriod(key, actuals, forecasts);
        }

        return shard;
    }

    private static int SizeOf(LocaleValues? rows) => 32 + ((rows?.Values.Length ?? 0) * (sizeof(ushort) + sizeof(double)));

    private static void Write(BinaryWriter writer, LocaleValues rows)
    {
        writer.Write7BitEncodedInt(rows.Locales.Length);
        writer.WriteAll<ushort>(rows.Locales);
        writer.WriteAll<double>(rows.Values);
    }

    private static LocaleValues ReadValues(BinaryReader reader)
    {
        var count = reader.Read7BitEncodedInt();
        return new LocaleValues(reader.ReadAll<ushort>(count), reader.ReadAll<double>(count));
    }
}
