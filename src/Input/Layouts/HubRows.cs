using System.Globalization;
using GotEval.Input.Fields;
using GotEval.Input.Periods;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>
/// Picks the point forecasts out of a forecast-hub submission, whose rows are quantiles, means, samples and probabilities.
/// </summary>
internal sealed class HubRows(int outputType, int outputTypeId)
{
    public const int Skipped = -1;

    public static HubRows? Recognise(Table table, ColumnFinder columns)
    {
        if (columns.Named("outputtype") is not [var type] || columns.Named("outputtypeid") is not [var id])
        {
            return null;
        }

        table.File.Describe("shape", "a forecast-hub submission");
        columns.Take("kind of row", [type, id]);
        return new HubRows(type, id);
    }

    /// <summary>Hubs name a submission <c>2025-01-11-team-model.csv</c>.</summary>
    public static string ModelOf(string fileName) =>
        PathSearch.Stem(fileName) is var stem
        && stem is [_, _, _, _, '-', _, _, '-', _, _, '-', _, ..]
        && PeriodText.Parse(stem[..10]).IsRealDate
            ? stem[11..]
            : stem;

    /// <summary>
    /// The precedence of the current row, or <see cref="Skipped"/> when it is no point forecast of a period.
    /// </summary>
    public int Judge(Table table, int period)
    {
        var type = table.Text(outputType);
        var precedence =
            type.Equals("median", StringComparison.OrdinalIgnoreCase) ? 0
            : type.Equals("quantile", StringComparison.OrdinalIgnoreCase) && IsHalf(table.Text(outputTypeId)) ? 1
            : type.Equals("mean", StringComparison.OrdinalIgnoreCase) ? 2
            : Skipped;
        if (precedence == Skipped)
        {
            table.File.Skip(table.Line, "of kinds other than median and mean");
        }
        else if (period >= 0 && NumberText.IsUnknown(table.Text(period)))
        {
            table.File.Skip(table.Line, "of targets that have no date");
            return Skipped;
        }
        else if (precedence == 2)
        {
            table.File.Note("a mean is the forecast only where there is no median.");
        }

        return precedence;
    }

    private static bool IsHalf(ReadOnlySpan<char> level) =>
        level is "0,5"
        || (double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number - 0.5) < 1e-9);
}
