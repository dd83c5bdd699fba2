using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Measures;

namespace GotEval.Running.Scorecards;

/// <summary>A scorecard keeps the products that no model forecast as it keeps scores, so that they outlive the run's input.</summary>
internal static class UnforecastPart
{
    public static ScorePart Of(List<(UnforecastProduct Product, int Holder)> products)
    {
        var table = ScoreTable.Empty([Totals.Actual], products.Count);
        foreach (var (line, ((key, units), _)) in products.Index())
        {
            (table.Keys[line], table.Statuses[line], table.Values[line]) = (
                new(new("", ""), key.Product, key.Period),
                CellStatus.ZeroForecast,
                units
            );
        }

        return new(table, [.. products.Select(one => one.Holder)]);
    }

    public static List<UnforecastProduct> ProductsIn(ScorePart part) =>
        [.. part.Scores.Keys.Select((key, line) => new UnforecastProduct(new(key.Period, key.Product), part.Scores.Values[line]))];
}
