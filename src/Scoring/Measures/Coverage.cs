using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>What a model's scores leave out, so that nothing leaves an aggregate unseen.</summary>
internal sealed class Coverage : Measure
{
    private const string MissingActuals = "missing_actuals";
    private const string Withheld = "actual_withheld";
    private const string UnknownSet = "unknown_set";

    public static SumRollup Unscored { get; } =
        Rollup.Sum("actual_unscored", cell => AllDemandOf(cell) - (cell.IsScored ? cell.Actual : 0));

    public override IReadOnlyList<string> Stored => [MissingActuals, Withheld, UnknownSet];

    public override IReadOnlyList<CellColumn> Columns => [CellColumn.Of(MissingActuals, FigureKind.OptionalCount)];

    public override IReadOnlyList<Rollup> Rollups => [Unscored];

    /// <summary>A cell's actual demand, whether its forecast is known or not.</summary>
    public static double AllDemandOf(ScoreRow cell) => cell.Actual + (cell.Worth * (cell.Figures[Withheld] ?? 0));

    /// <summary>All the actual demand that a row could have covered.</summary>
    public static double AllDemandOf(Aggregate row) => row.ActualTotal + (row.ActualUnscored ?? 0) + (row.ActualUnforecast ?? 0);

    /// <summary>The share of all actual demand that a row's scores cover. Null where there is none, or the row does not say.</summary>
    public static double? Of(Aggregate row) =>
        row.ActualUnscored is not null && AllDemandOf(row) is > 0 and var all ? row.ActualTotal / all : null;

    /// <summary>The same for the demand in the row's own cells.</summary>
    public static double? OfOwnCells(Aggregate row) => Of(row with { ActualUnforecast = null });

    /// <summary>Equal for two cells of a product and period when they left out the same locales.</summary>
    /// <remarks>The first release stored only how many those were, which with the demand that remains is nearly as telling.</remarks>
    public static (double, double) LocalesOf(Figures cell) =>
        (cell[UnknownSet] ?? cell[UntidyLocales.Unknown] ?? 0, cell[Totals.Actual] ?? 0);

    public override void FromDemand(CellDemand demand, Span<double> figures) =>
        (figures[0], figures[1], figures[2]) = (demand.MissingActuals, demand.Withheld, demand.UnknownSet);
}
