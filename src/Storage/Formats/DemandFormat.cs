using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Storage.Formats;

/// <summary>A shard's input: its products and periods, each with its actuals and forecasts.</summary>
internal static class DemandFormat
{
    /// <summary>One value at every locale takes nine bytes, however many they are.</summary>
    private const int MostRowsInAByte = 8192;

    private static readonly Frame Frame = new("input", 2);

    public static ReadOnlyMemory<byte> Write(DemandShard shard)
    {
        var writer = Frame.Begin((3 * shard.RowCount) + (32 * shard.Groups.Length));
        var labels = new LabelWriter(writer);
        writer.Count(shard.RowCount);
        writer.Count(shard.Groups.Length);
        foreach (var (key, actuals, first, count) in shard.Groups)
        {
            labels.Write(key.Period.Label);
            labels.Write(key.Product);
            writer.Value(actuals is not null);
            if (actuals is { } range)
            {
                Write(writer, shard[range]);
            }

            writer.Count(count);
            foreach (ref readonly var cell in shard.Cells.Slice(first, count))
            {
                labels.Write(cell.Series);
                Write(writer, shard[cell.Forecast]);
            }
        }

        return Frame.End(writer).Written;
    }

    public static DemandShard Read(string name, ReadOnlyMemory<byte> blob) => Frame.Read(name, blob, reader =>
        {
            var (labels, isPacked) = (new LabelReader(), Frame.VersionOf(name, blob.Span) > 1);
            var shard = new DemandShard(isPacked ? reader.Items(MostRowsInAByte) : blob.Length / (sizeof(ushort) + sizeof(double)));
            for (var groups = reader.Count(); groups > 0; groups--)
            {
                shard.Begin(new ProductPeriodKey(new Period(labels.Read(ref reader)), labels.Read(ref reader)));
                if (reader.Value<bool>())
                {
                    Read(ref reader, shard.AddActuals(reader.Items(MostRowsInAByte)), isPacked);
                }

                for (var forecasts = reader.Count(); forecasts > 0; forecasts--)
                {
                    Read(ref reader, shard.AddForecast(labels.ReadSeries(ref reader), reader.Items(MostRowsInAByte)), isPacked);
                }
            }

            return shard;
        });

    /// <summary>Locales go as stretches: how many are skipped, and how many then follow. Most forecasts are one stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Write(ByteWriter writer, DemandRows rows)
    {
        var locales = rows.Locales;
        writer.Count(locales.Length);
        for (int start = 0, next = 0, end; start < locales.Length; start = end)
        {
            end = locales[^1] - locales[start] == locales.Length - 1 - start ? locales.Length : start + 1;
            while (end < locales.Length && locales[end] == locales[end - 1] + 1)
            {
                end++;
            }

            writer.Count(locales[start] - next);
            writer.Count(end - start);
            next = locales[end - 1] + 1;
        }

        NumberRun.Write(writer, rows.Values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Read(ref ByteReader reader, scoped DemandRows rows, bool isPacked)
    {
        if (!isPacked)
        {
            reader.Fill(rows.Locales);
            reader.Fill(rows.Values);
            return;
        }

        for (int filled = 0, next = 0; filled < rows.Count; )
        {
            next += reader.Count();
            var stretch = rows.Locales.Slice(filled, reader.Count());
            foreach (ref var locale in stretch)
            {
                locale = (ushort)next++;
            }

            filled += stretch.Length;
        }

        NumberRun.Read(ref reader, rows.Values);
    }
}
