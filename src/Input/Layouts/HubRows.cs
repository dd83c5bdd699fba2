using GotEval.Input.Fields;
using GotEval.Input.Periods;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>A forecast-hub submission, whose rows are quantiles, means, samples and probabilities.</summary>
/// <remarks>The older hubs call the two columns <c>type</c> and <c>quantile</c>, and a mean a <c>point</c>.</remarks>
internal sealed class HubRows(int type, int level, bool isLevelPicked) : ForecastRows(level)
{
    private const string OtherKinds = "of kinds other than median and mean";

    public static HubRows? Recognise(Table table, ColumnFinder columns, RowFilters filters)
    {
        var (types, levels) = (columns.Named("outputtype"), columns.Named("outputtypeid"));
        if (types.Count == 0 && columns.Named("target", "targetenddate").Count > 0)
        {
            types = columns.Named("type").FindAll(i => table.Head(i).Any(text => LabelWords.Include(text, "point quantile")));
            levels = columns.Named("quantile");
        }

        if (types is not [var type] || levels is not [var level])
        {
            return null;
        }

        table.File.Describe("shape", "a forecast-hub submission");
        columns.Take("kind of row", [type, level]);
        return new HubRows(type, level, filters.Picks(table, level));
    }

    /// <summary>Hubs name a submission <c>2025-01-11-team-model.csv</c>.</summary>
    public static string ModelOf(string fileName) =>
        PathSearch.Stem(fileName) is var stem
        && stem is [_, _, _, _, '-', _, _, '-', _, _, '-', _, ..]
        && PeriodText.Parse(stem[..10]).IsRealDate
            ? stem[11..]
            : stem;

    public override RowKind Judge(Table table, int period)
    {
        var kind = KindOf(table);
        if (kind == RowKind.Skipped || (kind == RowKind.Sample && HasPoints))
        {
            table.File.Skip(table.Line, OtherKinds);
            return RowKind.Skipped;
        }

        if (period >= 0 && NumberText.IsUnknown(table.Text(period)))
        {
            table.File.Skip(table.Line, "of targets that have no date");
            return RowKind.Skipped;
        }

        if (kind == RowKind.Mean)
        {
            table.File.Note($"a {(Is(table.Text(type), "mean") ? "mean" : "point")} is the forecast only where there is no median.");
        }

        return Keep(kind, table);
    }

    public override void Finish(FileReading file)
    {
        if (Samples > 0 && HasPoints)
        {
            file.Skip(FirstSample, OtherKinds, Samples);
        }
        else if (Samples > 0)
        {
            file.Note(SampleRows.Note);
        }
    }

    public override bool Discards(RowKind kind) => kind == RowKind.Sample && HasPoints;

    private static bool Is(ReadOnlySpan<char> text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private RowKind KindOf(Table table) =>
        table.Text(type) switch
        {
            var text when Is(text, "quantile") => QuantileRows.IsHalf(table.Text(Variant)) ? RowKind.HalfQuantile
            : isLevelPicked ? RowKind.OtherQuantile
            : RowKind.Skipped,
            var text when Is(text, "median") => RowKind.Median,
            var text when Is(text, "mean") || Is(text, "point") => RowKind.Mean,
            var text => Is(text, "sample") ? RowKind.Sample : RowKind.Skipped,
        };
}
