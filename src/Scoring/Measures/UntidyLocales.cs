using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>How many of a cell's values were absent, unknown or negative.</summary>
internal sealed class UntidyLocales : Measure
{
    public const string Missing = "missing_locales";
    public const string Unknown = "unknown_locales";
    public const string Clipped = "clipped";
    public const string Known = "known_locales";

    private static readonly string[] Shown = [Missing, Unknown, Clipped];

    public override IReadOnlyList<string> Stored => [.. Shown, Known];

    public override IReadOnlyList<CellColumn> Columns => [.. Shown.Select(name => CellColumn.Of(name, FigureKind.Count))];

    public override IReadOnlyList<Rollup> Rollups =>
        [.. Shown.Select(name => Rollup.Count(name, cell => cell.Figures[name]) with { IsColumn = false })];

    /// <summary>The locales that a cell's errors are spread over. Null where it has no errors.</summary>
    public static double? Compared(Figures cell) => cell[Totals.Actual] is not null && cell[Known] is > 0 and var known ? known : null;

    public override void FromDemand(CellDemand demand, Span<double> figures) =>
        (figures[0], figures[1], figures[2], figures[3]) = (demand.Missing, demand.Unknown, demand.Clipped, demand.Known);
}
