using GotEval.Contracts;
using GotEval.Contracts.Scores;

namespace GotEval.Storage.Formats;

/// <summary>
/// A shard's result: a framed table of scores in columns, then the plans. The table says where each lies, for ranged reads.
/// </summary>
internal static class ResultFormat
{
    public static Frame Frame { get; } = new("result", 3);

    public static ReadOnlyMemory<byte> Write(ResultOrigin origin, ShardResult result)
    {
        var ((scores, plans), fingerprints, sales, flows) = result;
        var writer = Frame.Begin(checked(plans.Sum(plan => 200 + plan.Length) + sales.Sum(period => 8 * period.Sold.Length) + 1000));
        var labels = new LabelWriter(writer);
        writer.Text(origin.Run.ToString());
        writer.Count(origin.Solved);
        writer.Count(scores.Count);
        writer.Count(scores.Names.Length);
        Array.ForEach(scores.Names, writer.Text);
        for (var cell = 0; cell < scores.Count; cell++)
        {
            labels.Write(scores.Keys[cell].Series);
            labels.Write(scores.Keys[cell].Product);
            labels.Write(scores.Keys[cell].Period.Label);
            writer.Text(scores.Reasons[cell] ?? "");
            writer.Value((byte)scores.Statuses[cell]);
            writer.Count(plans[cell].Length);
            writer.Value(PlanPlace.ChecksumOf(plans[cell].Span));
        }

        writer.Values<UInt128>(fingerprints);
        WriteFigures(writer, scores);
        writer.Count(sales.Length);
        foreach (var (period, sold, expected) in sales)
        {
            labels.Write(period.Label);
            writer.Count(sold.Length);
            writer.Values<float>(sold);
            writer.Values<float>(expected);
        }

        WriteFlows(writer, labels, flows ?? []);
        Frame.End(writer);
        Array.ForEach(plans, plan => writer.Values(plan.Span));
        return writer.Written;
    }

    public static ResultOrigin ReadOrigin(string name, ReadOnlyMemory<byte> blob) =>
        Frame.Read(name, blob, reader => ReadOrigin(ref reader));

    public static StoredTable ReadTable(string name, ReadOnlyMemory<byte> blob) => Frame.Read(name, blob, reader =>
        {
            var (version, labels) = (Frame.VersionOf(name, blob.Span), new LabelReader());
            ReadOrigin(ref reader);
            var count = reader.Items();
            var scores = ScoreTable.Empty(version == 1 ? CellScore.FirstReleaseFigures : ReadNames(ref reader), count);
            var table = new StoredTable(name, version, scores, new UInt128[count], new PlanPlace[count], []);
            for (
                int cell = 0, offset = Frame.LengthOf(name, blob.Span);
                cell < count;
                offset = checked(offset + table.Plans[cell++].Length)
            )
            {
                scores.Keys[cell] = new CellKey(
                    labels.ReadSeries(ref reader),
                    labels.Read(ref reader),
                    new Period(labels.Read(ref reader))
                );
                scores.Reasons[cell] = reader.Text() is { Length: > 0 } reason ? reason : null;
                if (version == 1)
                {
                    ReadFirstVersion(ref reader, table, cell, offset);
                    continue;
                }

                scores.Statuses[cell] = (CellStatus)reader.Value<byte>();
                table.Plans[cell] = new PlanPlace(offset, reader.Count(), reader.Value<uint>());
            }

            if (version == 1)
            {
                return table;
            }

            reader.Fill<UInt128>(table.Fingerprints);
            ReadFigures(ref reader, scores);

            // The second version's sums have each move of a chain as a lane of its own, so its plans are read instead.
            return table with
            {
                Sales = ReadSales(ref reader, labels),
                Flows = version > 2 ? ReadFlows(ref reader, labels) : null,
            };
        });

    public static StoredResult ReadAll(string name, ReadOnlyMemory<byte> blob)
    {
        var table = ReadTable(name, blob);
        return new(table, [.. table.Plans.Select((place, cell) => table.PlanAtStartOf(blob[Math.Min(place.Offset, blob.Length)..], cell))]);
    }

    private static ResultOrigin ReadOrigin(ref ByteReader reader) => new(RunId.Parse(reader.Text()), reader.Count());

    public static string[] ReadNames(ref ByteReader reader)
    {
        var names = new string[reader.Items()];
        foreach (ref var name in names.AsSpan())
        {
            name = string.Intern(reader.Text());
        }

        return names;
    }

    public static void WriteFigures(ByteWriter writer, ScoreTable scores)
    {
        var column = new double[scores.Count];
        for (var figure = 0; figure < scores.Names.Length; figure++)
        {
            for (var cell = 0; cell < column.Length; cell++)
            {
                column[cell] = scores.Values[(cell * scores.Names.Length) + figure];
            }

            NumberRun.Write(writer, column);
        }
    }

    public static void ReadFigures(ref ByteReader reader, ScoreTable scores)
    {
        var column = new double[scores.Count];
        for (var figure = 0; figure < scores.Names.Length; figure++)
        {
            NumberRun.Read(ref reader, column);
            for (var cell = 0; cell < column.Length; cell++)
            {
                scores.Values[(cell * scores.Names.Length) + figure] = column[cell];
            }
        }
    }

    private static PeriodSales[] ReadSales(ref ByteReader reader, LabelReader labels)
    {
        var sales = new PeriodSales[reader.Items()];
        foreach (ref var period in sales.AsSpan())
        {
            var (label, locales) = (labels.Read(ref reader), reader.Count());
            period = new PeriodSales(new Period(label), reader.Values<float>(locales), reader.Values<float>(locales));
        }

        return sales;
    }

    private static void WriteFlows(ByteWriter writer, LabelWriter labels, FlowSums[] flows)
    {
        writer.Count(flows.Length);
        foreach (var sums in flows)
        {
            labels.Write(sums.Series);
            labels.Write(sums.Period.GetValueOrDefault().Label);
            writer.Count(sums.Locales.Length);
            writer.Count(sums.Lanes.Length);
            writer.Values<LocaleSums>(sums.Locales);
            writer.Values<LaneSums>(sums.Lanes);
            writer.Value(sums.Unowned);
            writer.Value(sums.ByCell.Count);
            writer.Value(sums.ByCell.DemandSquares);
            writer.Values<double>(sums.ByCell.Squares);
            writer.Values<double>(sums.ByCell.Products);
        }
    }

    private static FlowSums[]? ReadFlows(ref ByteReader reader, LabelReader labels)
    {
        var flows = new FlowSums[reader.Items()];
        foreach (ref var sums in flows.AsSpan())
        {
            var (series, period, locales, lanes) = (labels.ReadSeries(ref reader), labels.Read(ref reader), reader.Count(), reader.Count());
            sums = new FlowSums(
                series,
                reader.Values<LocaleSums>(locales),
                reader.Values<LaneSums>(lanes),
                reader.Value<LaneSums>(),
                new Scatter(0)
                {
                    Count = reader.Value<long>(),
                    DemandSquares = reader.Value<double>(),
                    Squares = reader.Values<double>(locales),
                    Products = reader.Values<double>(locales),
                }
            )
            {
                Period = new Period(period),
            };
        }

        return flows.Length > 0 ? flows : null;
    }

    /// <summary>The fingerprint, the plan's checksum, eleven doubles, the plan's length, the status, and four counts.</summary>
    private static void ReadFirstVersion(ref ByteReader reader, StoredTable table, int cell, int offset)
    {
        const int Doubles = 11;
        var row = table.Scores.RowOf(cell).Span;
        table.Fingerprints[cell] = reader.Value<UInt128>();
        var checksum = (uint)reader.Value<ulong>();
        reader.Fill(row[..Doubles]);
        table.Plans[cell] = new PlanPlace(offset, checked((int)reader.Value<uint>()), checksum);
        table.Scores.Statuses[cell] = (CellStatus)reader.Value<int>();
        foreach (ref var count in row[Doubles..])
        {
            count = reader.Value<int>();
        }
    }
}
