using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Measures;

namespace GotEval.Running.Scorecards;

/// <summary>A scorecard keeps the products that no model forecast as it keeps scores, so that they outlive the run's input.</summary>
internal static class UnforecastPart
{
    private static readonly string[] Figures = [Totals.Actual, "known_locales", "missing_actuals"];

    /// <summary>A line that counts among a period's actuals as a cell would.</summary>
    public static HeldProduct LineOf(UnforecastProduct product) =>
        new(
            new(
                Figures,
                [new(new("", ""), product.Key.Product, product.Key.Period)],
                [CellStatus.ZeroForecast],
                [null],
                [product.Units, product.Rows, 0]
            ),
            Start: 0,
            Count: 1,
            Holder: 0
        );

    public static UnforecastProduct ProductOf(ScoreLine line) =>
        new(new(line.Key.Period, line.Key.Product), line.Figures[Figures[0]] ?? 0, (int)(line.Figures[Figures[1]] ?? 0));

    public static List<UnforecastProduct> ProductsIn(ScorePart part) => [.. part.Scores.Lines().Select(ProductOf)];
}
