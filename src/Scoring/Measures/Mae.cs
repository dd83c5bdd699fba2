using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>The mean absolute error for each known locale of each cell.</summary>
internal sealed class Mae : Measure
{
    private static readonly SumRollup Locales = Rollup.Sum("locales_compared", cell => UntidyLocales.Compared(cell.Figures)) with
    {
        IsColumn = false,
    };

    public override IReadOnlyList<CellColumn> Columns => [new("mae", cell => cell[Wape.AbsoluteError] / UntidyLocales.Compared(cell))];

    public override IReadOnlyList<Rollup> Rollups =>
        [PerLocale("mae", cell => cell.Worth * cell.Figures[Wape.AbsoluteError]) with { Display = new("MAE", Place: 3) }, Locales];

    /// <summary>A sum over a cell's locales, as a mean over the locales of every cell that has actuals.</summary>
    public static SumRollup PerLocale(string name, Func<ScoreRow, double?> sum) =>
        Rollup.Ratio(
            name,
            cell => UntidyLocales.Compared(cell.Figures) is { } locales ? Term.Of(sum(cell), locales) : null,
            row => Locales.Of(row) ?? row.Scored
        );
}
