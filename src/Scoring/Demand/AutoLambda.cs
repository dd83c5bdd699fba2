using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Demand;

/// <summary>Chooses λ so that the Gini term never outweighs a lane, and a perfect forecast scores zero.</summary>
internal static class AutoLambda
{
    /// <summary>The settings with a number for λ.</summary>
    public static ScoreSettings Resolve(ScoreSettings settings, Geography geography)
    {
        if (!settings.AutoLambda)
        {
            return settings;
        }

        var (least, largest) = (double.PositiveInfinity, 0.0);
        foreach (var costs in geography.InBlocks(Enumerable.Range(0, geography.Locales.Count)))
        {
            (least, largest) = (Math.Min(least, LeastPositiveLane(costs)), Math.Max(largest, costs.LargestFinite));
        }

        if (settings.StepCosts is var (early, late))
        {
            least = new[] { least, early, late }.Where(cost => cost > 0).Min();
        }

        return settings with
        {
            AutoLambda = false,
            Lambda = Math.Max(TransportProblem.DefaultLambda, (settings.CostScale ?? largest) / least),
        };
    }

    private static double LeastPositiveLane(CostMatrix costs)
    {
        var least = double.PositiveInfinity;
        for (var from = 0; from < costs.Rows; from++)
        {
            for (var to = 0; to < costs.Columns; to++)
            {
                least = costs[from, to] is > 0 and var cost && from != to && cost < least ? cost : least;
            }
        }

        return least;
    }
}
