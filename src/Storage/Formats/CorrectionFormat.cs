using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;

namespace GotEval.Storage.Formats;

/// <summary>Corrected rows: those of a run, and a scorecard's ledger of one period. Half a night's file may be one correction.</summary>
internal static class CorrectionFormat
{
    private static readonly Frame RunFrame = new("amendments", 1);
    private static readonly Frame LedgerFrame = new("ledger", 1);

    public static ReadOnlyMemory<byte> Write(RunAmendments amendments)
    {
        var writer = Frame.Begin(256);
        var labels = new LabelWriter(writer);
        foreach (var rows in new[] { amendments.Applied, amendments.Requested })
        {
            writer.Count(rows.Count);
            foreach (var row in rows)
            {
                Write(writer, labels, row);
            }
        }

        return RunFrame.End(writer).Written;
    }

    public static RunAmendments ReadAmendments(string name, ReadOnlyMemory<byte> blob) => RunFrame.Read<RunAmendments>(name, blob, reader =>
        {
            var labels = new LabelReader();
            return new(ReadRows(ref reader, labels), ReadRows(ref reader, labels));
        });

    public static ReadOnlyMemory<byte> Write(IReadOnlyList<LedgerRow> ledger)
    {
        var writer = Frame.Begin(256);
        var labels = new LabelWriter(writer);
        writer.Count(ledger.Count);
        foreach (var (row, was, origin, made, files, ended) in ledger)
        {
            Write(writer, labels, row);
            Write(writer, was);
            labels.Write(origin.ToString());
            Write(writer, labels, made);
            labels.Write(files);
            Write(writer, labels, ended);
        }

        return LedgerFrame.End(writer).Written;
    }

    public static LedgerRow[] ReadLedger(string name, ReadOnlyMemory<byte> blob) => LedgerFrame.Read(name, blob, reader =>
        {
            var (labels, ledger) = (new LabelReader(), new LedgerRow[reader.Items()]);
            foreach (ref var row in ledger.AsSpan())
            {
                row = new LedgerRow(
                    ReadRow(ref reader, labels),
                    ReadValue(ref reader),
                    RunId.Parse(labels.Read(ref reader)),
                    ReadStamp(ref reader, labels).GetValueOrDefault(),
                    labels.Read(ref reader),
                    ReadStamp(ref reader, labels)
                );
            }

            return ledger;
        });

    private static void Write(ByteWriter writer, LabelWriter labels, Amendment row)
    {
        labels.Write(row.Key.Cell.Period.Label);
        labels.Write(row.Key.Cell.Product);
        writer.Value(row.Key.Series is not null);
        if (row.Key.Series is { } series)
        {
            labels.Write(series);
        }

        labels.Write(row.Key.Locale);
        writer.Value(row.Value);
        Write(writer, row.Source);
        writer.Value(row.StandsAlone);
    }

    private static void Write(ByteWriter writer, double? value)
    {
        writer.Value(value is not null);
        writer.Values<double>(value is { } known ? [known] : []);
    }

    private static void Write(ByteWriter writer, LabelWriter labels, Stamp? stamp)
    {
        labels.Write(stamp?.Run.ToString() ?? "");
        writer.Count(stamp?.Time.ToUnixTimeMilliseconds() ?? 0);
    }

    private static Amendment[] ReadRows(ref ByteReader reader, LabelReader labels)
    {
        var rows = new Amendment[reader.Items()];
        foreach (ref var row in rows.AsSpan())
        {
            row = ReadRow(ref reader, labels);
        }

        return rows;
    }

    private static Amendment ReadRow(ref ByteReader reader, LabelReader labels)
    {
        var cell = new ProductPeriodKey(new Period(labels.Read(ref reader)), labels.Read(ref reader));
        var key = new RowKey(cell, reader.Value<bool>() ? labels.ReadSeries(ref reader) : null, labels.Read(ref reader));
        return new(key, reader.Value<double>(), ReadValue(ref reader), reader.Value<bool>());
    }

    private static double? ReadValue(ref ByteReader reader) => reader.Value<bool>() ? reader.Value<double>() : null;

    private static Stamp? ReadStamp(ref ByteReader reader, LabelReader labels)
    {
        var (run, time) = (labels.Read(ref reader), DateTimeOffset.FromUnixTimeMilliseconds((long)reader.LongCount()));
        return run.Length == 0 ? null : new Stamp(RunId.Parse(run), time);
    }
}
