using System.IO.Hashing;
using GotEval.Contracts;
using GotEval.Contracts.Scores;

namespace GotEval.Storage.Formats;

/// <summary>A shard's result: a framed table of scores, then the plans. The table says where each plan lies, for ranged reads.</summary>
internal static class ResultFormat
{
    /// <summary>Version 1 had a fixed record, and did not name its figures.</summary>
    private static readonly string[] FirstVersionFigures =
    [
        "got",
        "emd",
        "sinkhorn",
        "gap",
        "marginal_error",
        "forecast_total",
        "actual_total",
        "absolute_error",
        "squared_error",
        "got_floor",
        "total_cost",
        "known_locales",
        "missing_locales",
        "unknown_locales",
        "clipped",
    ];

    public static Frame Frame { get; } = new("result", 2);

    public static ReadOnlyMemory<byte> Write(ResultOrigin origin, IReadOnlyList<CellResult> cells, PeriodSales[] sales)
    {
        var stream = Frame.Write(checked(cells.Sum(cell => 200 + cell.Plan.Bytes.Length) + 100), writer =>
        {
            var labels = new LabelWriter(writer);
            writer.Write(origin.Run.ToString());
            writer.Write7BitEncodedInt(origin.Solved);
            var names = cells.Count > 0 ? cells[0].Score.Figures.Names : [];
            writer.Write7BitEncodedInt(names.Length);
            Array.ForEach(names, writer.Write);
            writer.Write7BitEncodedInt(cells.Count);
            foreach (var (score, fingerprint, plan) in cells)
            {
                labels.Write(score.Key.Series);
                labels.Write(score.Key.Product);
                labels.Write(score.Key.Period.Label);
                writer.Write(score.Reason ?? "");
                writer.WriteAll([fingerprint]);
                writer.Write(XxHash3.HashToUInt64(plan.Bytes.Span));
                writer.Write(plan.Bytes.Length);
                writer.Write((byte)score.Status);
                writer.WriteAll(score.Figures.Values);
            }

            writer.Write7BitEncodedInt(sales.Length);
            foreach (var (period, sold, expected) in sales)
            {
                labels.Write(period.Label);
                writer.Write7BitEncodedInt(sold.Length);
                writer.WriteAll<float>(sold);
                writer.WriteAll<float>(expected);
            }
        });
        foreach (var cell in cells)
        {
            stream.Write(cell.Plan.Bytes.Span);
        }

        return stream.Written();
    }

    public static ResultOrigin ReadOrigin(string name, ReadOnlyMemory<byte> blob) => ReadOrigin(Frame.Open(name, blob).ToReader());

    public static (StoredScore[] Cells, PeriodSales[] Sales) ReadTable(string name, ReadOnlyMemory<byte> blob)
    {
        var table = Frame.Open(name, blob);
        var reader = table.ToReader();
        var labels = new LabelReader(reader);
        ReadOrigin(reader);
        var isFirstVersion = Frame.VersionOf(name, blob.Span) == 1;
        var names = isFirstVersion ? FirstVersionFigures : ReadNames(reader);
        var cells = new StoredScore[reader.Read7BitEncodedInt()];
        var offset = Frame.HeaderSize + table.Length;
        for (var index = 0; index < cells.Length; index++)
        {
            var key = new CellKey(labels.ReadSeries(), labels.Read(), new Period(labels.Read()));
            var reason = reader.ReadString();
            var (low, high, checksum) = (reader.ReadUInt64(), reader.ReadUInt64(), reader.ReadUInt64());
            var (length, status, values) = isFirstVersion
                ? ReadFirstVersion(reader)
                : (reader.ReadInt32(), reader.ReadByte(), reader.ReadAll<double>(names.Length));
            var score = new CellScore(key, (CellStatus)status)
            {
                Figures = new Figures(names, values),
                Reason = reason.Length > 0 ? reason : null,
            };
            cells[index] = new StoredScore(score, new UInt128(high, low), new PlanPlace(offset, length, checksum));
            offset += length;
        }

        var sales = new PeriodSales[isFirstVersion ? 0 : reader.Read7BitEncodedInt()];
        for (var index = 0; index < sales.Length; index++)
        {
            var (period, locales) = (new Period(labels.Read()), reader.Read7BitEncodedInt());
            sales[index] = new PeriodSales(period, reader.ReadAll<float>(locales), reader.ReadAll<float>(locales));
        }

        return (cells, sales);
    }

    public static CellResult[] ReadAll(string name, ReadOnlyMemory<byte> blob) =>
        Array.ConvertAll(ReadTable(name, blob).Cells, cell => new CellResult(
            cell.Score,
            cell.Fingerprint,
            ReadPlan(name, cell.Plan, blob[Math.Min(cell.Plan.Offset, blob.Length)..])
        ));

    /// <summary>The plan at the start of <paramref name="bytes"/>, once its checksum is found right.</summary>
    public static PackedPlan ReadPlan(string name, PlanPlace place, ReadOnlyMemory<byte> bytes) =>
        bytes.Length >= place.Length && XxHash3.HashToUInt64(bytes.Span[..place.Length]) == place.Checksum
            ? new PackedPlan(bytes[..place.Length])
            : throw new DamagedBlobException(name, "has a plan that fails its checksum");

    private static ResultOrigin ReadOrigin(BinaryReader reader) => new(RunId.Parse(reader.ReadString()), reader.Read7BitEncodedInt());

    private static string[] ReadNames(BinaryReader reader) =>
        [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => string.Intern(reader.ReadString()))];

    /// <summary>Eleven doubles, the plan's length, the status, and four counts.</summary>
    private static (int PlanLength, int Status, double[] Values) ReadFirstVersion(BinaryReader reader)
    {
        var (numbers, whole) = (reader.ReadAll<double>(11), reader.ReadAll<int>(6));
        return (whole[0], whole[1], [.. numbers, whole[2], whole[3], whole[4], whole[5]]);
    }
}

/// <summary>The run that wrote a result, and how many of the cells it solved rather than reused.</summary>
internal readonly record struct ResultOrigin(RunId Run, int Solved);

/// <summary>A cell as the table of a result has it.</summary>
internal readonly record struct StoredScore(CellScore Score, UInt128 Fingerprint, PlanPlace Plan);

/// <summary>Where a plan lies in its result blob.</summary>
internal readonly record struct PlanPlace(int Offset, int Length, ulong Checksum);
