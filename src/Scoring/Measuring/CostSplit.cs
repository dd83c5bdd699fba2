using GotEval.Solvers;

namespace GotEval.Scoring.Measuring;

/// <summary>The three parts of the cost of a plan over steps of time, for the average unit.</summary>
internal readonly record struct CostSplit(double Place, double Early, double Late)
{
    public static CostSplit Of(TransportPlan plan, StepCosts costs)
    {
        double place = 0,
            early = 0,
            late = 0;
        for (var lane = 0; lane < plan.Count; lane++)
        {
            var ((forecastStep, from), (actualStep, to)) = (
                Math.DivRem(plan.From[lane], costs.Locales),
                Math.DivRem(plan.To[lane], costs.Locales)
            );
            place += plan.Share[lane] * costs.Space[from, to];
            (forecastStep < actualStep ? ref early : ref late) += plan.Share[lane] * costs.Charge(forecastStep, actualStep);
        }

        return new(place, early, late);
    }
}
