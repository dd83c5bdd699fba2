using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>The mean absolute error for each known locale of each cell.</summary>
internal sealed class Mae : Measure
{
    public override IReadOnlyList<CellColumn> Columns => [new("mae", cell => cell[Wape.AbsoluteError] / UntidyLocales.Compared(cell))];

    public override IReadOnlyList<Rollup> Rollups => [PerLocale("mae", Wape.AbsoluteError) with { Display = new("MAE", Place: 3) }];

    /// <summary>A stored sum over locales, as a mean over all the cells' locales.</summary>
    public static SumRollup PerLocale(string name, string stored) =>
        Rollup.Ratio(
            name,
            cell => cell.IsScored ? Term.Of(cell.Figures[stored], cell.Figures[UntidyLocales.Known] ?? 0) : null,
            row => row.Scored
        );
}
