using System.IO.Hashing;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Scores;

namespace GotEval.Storage.Formats;

/// <summary>A shard's result: a framed table of scores, then the plans. The table says where each plan lies, for ranged reads.</summary>
internal static class ResultFormat
{
    public static Frame Frame { get; } = new("result", 1);

    public static ReadOnlyMemory<byte> Write(ResultOrigin origin, IReadOnlyList<CellResult> cells)
    {
        var stream = Frame.Write(checked(cells.Sum(cell => 200 + cell.Plan.Bytes.Length) + 100), writer =>
        {
            var labels = new LabelWriter(writer);
            writer.Write(origin.Run.ToString());
            writer.Write7BitEncodedInt(origin.Solved);
            writer.Write7BitEncodedInt(cells.Count);
            foreach (var (score, fingerprint, plan) in cells)
            {
                labels.Write(score.Key.Series);
                labels.Write(score.Key.Product);
                labels.Write(score.Key.Period.Label);
                writer.Write(score.Reason ?? "");
                writer.WriteAll([Row.Of(score, fingerprint, plan)]);
            }
        });
        foreach (var cell in cells)
        {
            stream.Write(cell.Plan.Bytes.Span);
        }

        return stream.Written();
    }

    public static ResultOrigin ReadOrigin(string name, ReadOnlyMemory<byte> blob) => ReadOrigin(Frame.Open(name, blob).ToReader());

    public static StoredScore[] ReadTable(string name, ReadOnlyMemory<byte> blob)
    {
        var table = Frame.Open(name, blob);
        var reader = table.ToReader();
        var labels = new LabelReader(reader);
        ReadOrigin(reader);
        var cells = new StoredScore[reader.Read7BitEncodedInt()];
        var offset = Frame.HeaderSize + table.Length;
        var row = default(Row);
        for (var index = 0; index < cells.Length; index++)
        {
            var key = new CellKey(labels.ReadSeries(), labels.Read(), new Period(labels.Read()));
            var reason = reader.ReadString();
            reader.ReadExactly(MemoryMarshal.AsBytes(new Span<Row>(ref row)));
            var plan = new PlanPlace(offset, row.PlanLength, row.PlanChecksum);
            cells[index] = new StoredScore(row.ToScore(key, reason), new UInt128(row.FingerprintHigh, row.FingerprintLow), plan);
            offset += row.PlanLength;
        }

        return cells;
    }

    public static CellResult[] ReadAll(string name, ReadOnlyMemory<byte> blob) =>
        Array.ConvertAll(ReadTable(name, blob), cell => new CellResult(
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

    /// <summary>The fixed part of a cell, byte for byte as stored. NaN stands for an absent figure.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private struct Row
    {
        public ulong FingerprintLow,
            FingerprintHigh,
            PlanChecksum;
        public double Got,
            Emd,
            Sinkhorn,
            Gap,
            MarginalError,
            ForecastTotal,
            ActualTotal,
            AbsoluteError,
            SquaredError,
            GotFloor,
            TotalCost;
        public int PlanLength,
            Status,
            KnownLocales,
            MissingLocales,
            UnknownLocales,
            Clipped;

        public static Row Of(CellScore score, UInt128 fingerprint, PackedPlan plan) =>
            new()
            {
                FingerprintLow = (ulong)fingerprint,
                FingerprintHigh = (ulong)(fingerprint >> 64),
                PlanChecksum = XxHash3.HashToUInt64(plan.Bytes.Span),
                Got = score.Got ?? double.NaN,
                Emd = score.Emd ?? double.NaN,
                Sinkhorn = score.Sinkhorn ?? double.NaN,
                Gap = score.Gap ?? double.NaN,
                MarginalError = score.MarginalError ?? double.NaN,
                ForecastTotal = score.ForecastTotal,
                ActualTotal = score.ActualTotal ?? double.NaN,
                AbsoluteError = score.AbsoluteError,
                SquaredError = score.SquaredError,
                GotFloor = score.GotFloor ?? double.NaN,
                TotalCost = score.TotalCost ?? double.NaN,
                PlanLength = plan.Bytes.Length,
                Status = (int)score.Status,
                KnownLocales = score.KnownLocales,
                MissingLocales = score.MissingLocales,
                UnknownLocales = score.UnknownLocales,
                Clipped = score.Clipped,
            };

        public readonly CellScore ToScore(CellKey key, string reason) =>
            new(key, (CellStatus)Status)
            {
                Got = Present(Got),
                Emd = Present(Emd),
                Sinkhorn = Present(Sinkhorn),
                Gap = Present(Gap),
                MarginalError = Present(MarginalError),
                ForecastTotal = ForecastTotal,
                ActualTotal = Present(ActualTotal),
                AbsoluteError = AbsoluteError,
                SquaredError = SquaredError,
                GotFloor = Present(GotFloor),
                TotalCost = Present(TotalCost),
                KnownLocales = KnownLocales,
                MissingLocales = MissingLocales,
                UnknownLocales = UnknownLocales,
                Clipped = Clipped,
                Reason = reason.Length > 0 ? reason : null,
            };

        private static double? Present(double figure) => double.IsNaN(figure) ? null : figure;
    }
}

/// <summary>The run that wrote a result, and how many of the cells it solved rather than reused.</summary>
internal readonly record struct ResultOrigin(RunId Run, int Solved);

/// <summary>A cell as the table of a result has it.</summary>
internal readonly record struct StoredScore(CellScore Score, UInt128 Fingerprint, PlanPlace Plan);

/// <summary>Where a plan lies in its result blob.</summary>
internal readonly record struct PlanPlace(int Offset, int Length, ulong Checksum);
