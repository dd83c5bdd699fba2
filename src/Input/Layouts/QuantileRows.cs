using System.Globalization;
using System.Text;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>A row for each quantile, as scoringutils takes them. A row with no level is a point forecast.</summary>
internal sealed class QuantileRows(int level, string name) : ForecastRows(level)
{
    public static QuantileRows? Recognise(Table table, ColumnFinder columns)
    {
        // A q may as well be a quantity or a quarter, so it must hold fractions.
        var named = columns.Named("quantile", "quantiles", "quantilelevel", "percentile", "quantil", "cuantil");
        named.AddRange(
            columns
                .Named("q", "tau")
                .Where(i => table.Examples(i) is { Count: > 0 } levels && levels.TrueForAll(text => text is ['0', '.' or ',', ..]))
        );
        if (named.FindAll(i => HoldsLevels(table.Examples(i))) is not [var level])
        {
            return null;
        }

        columns.Take("quantile", [level]);
        return new QuantileRows(level, table.Header[level]);
    }

    public static bool IsHalf(ReadOnlySpan<char> level) => Math.Abs(LevelOf(level) - 0.5) < 1e-9;

    public override RowKind Judge(Table table, int period)
    {
        var text = table.TextOrEmpty(Variant);
        var kind =
            IsHalf(text) ? RowKind.HalfQuantile
            : text.Equals("median", StringComparison.OrdinalIgnoreCase) ? RowKind.Median
            : NumberText.IsUnknown(text) || IsWord(text) ? RowKind.Mean
            : RowKind.OtherQuantile;
        return Keep(kind, table);
    }

    public override void Finish(FileReading file)
    {
        if (Kinds.Count() > 1)
        {
            var point = Kinds.First() == RowKind.Mean ? "mean" : "median";
            file.Note(
                $"has a row for each quantile, and the {point} is the forecast. "
                    + $"To score another, give --where {Wording.Argument($"{file.TableName}.{name}=LEVEL")}."
            );
        }
    }

    /// <summary>A stray field must not hide the column, or its quantiles would pass for repeated rows.</summary>
    private static bool HoldsLevels(List<string> texts) =>
        2 * texts.Count(text => !IsWord(text) && LevelOf(text) is not (>= 0 and <= 1)) < Math.Max(1, texts.Count);

    private static bool IsWord(ReadOnlySpan<char> text) =>
        text.Equals("mean", StringComparison.OrdinalIgnoreCase)
        || text.Equals("median", StringComparison.OrdinalIgnoreCase)
        || text.Equals("point", StringComparison.OrdinalIgnoreCase);

    /// <summary>The share that <c>0.5</c>, <c>0,5</c>, <c>50</c>, <c>50%</c>, <c>p50</c> or <c>q0.5</c> stands for, or NaN.</summary>
    private static double LevelOf(ReadOnlySpan<char> text)
    {
        var digits = (Ascii.IsValid(text) ? text : FieldText.Narrow(text.ToString())).TrimStart("pPqQ_").TrimEnd("% ");
        return !double.TryParse(
                digits.Contains(',') ? digits.ToString().Replace(',', '.') : digits,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var level
            )
                ? double.NaN
            : level > 1 || text is [.., '%'] ? level / 100
            : level;
    }
}
