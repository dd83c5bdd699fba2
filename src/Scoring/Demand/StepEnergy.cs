using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring.Demand;

/// <summary>How energy treats time: two places are as far apart as their locales, plus the mean of the two charges for each step.</summary>
/// <remarks>
/// Both terms are of negative type, so their sum keeps energy proper, and the score falls into two. One is the energy of the locales'
/// gaps over the whole span. The other is the charge times the squared gap between the two sides' running shares, summed over the steps.
/// </remarks>
internal static class StepEnergy
{
    /// <summary>In the unit of distance, since energy ignores the power of the costs.</summary>
    public static double ChargeOf(Geography geography, ScoreSettings settings) =>
        settings.StepCosts is var (early, late)
            ? (Math.Pow(early, 1 / geography.CostPower) + Math.Pow(late, 1 / geography.CostPower)) / 2
            : 0;

    /// <summary>Turns the gaps of all places into each locale's gap over the span, and the running gap after each step.</summary>
    public static (double[] ByLocale, double[] Running) Fold(ReadOnlySpan<double> gaps, int locales)
    {
        var (byLocale, running, sum) = (new double[locales], new double[gaps.Length / locales], 0.0);
        for (var step = 0; step < running.Length; step++)
        {
            for (var locale = 0; locale < locales; locale++)
            {
                byLocale[locale] += gaps[(step * locales) + locale];
                sum += gaps[(step * locales) + locale];
            }

            running[step] = sum;
        }

        return (byLocale, running[..^1]);
    }
}
