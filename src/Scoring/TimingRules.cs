using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring;

/// <summary>What early and late costs ask of a run's input.</summary>
internal static class TimingRules
{
    /// <exception cref="BadInputException">There are such costs, and no span within which demand could be early or late.</exception>
    public static void Check(ScoreSettings settings, InputOptions input)
    {
        if (settings.IsTimed && !input.IsPooled)
        {
            throw new BadInputException(
                $"{(settings.EarlyCost is null ? "--late-cost" : "--early-cost")} needs --pool, the span within which "
                    + "demand may come early or late. Score with --pool week, month or quarter."
            );
        }
    }

    /// <exception cref="BadInputException">The run's solver or measures cannot take all locales at all steps.</exception>
    public static void CheckSize(Geography geography, RunMeasures measures)
    {
        if (geography.SubPeriods is { } steps && geography.Places > measures.MostPlaces)
        {
            throw new BadInputException(
                $"There are {geography.Locales.Count} locales times {steps.Count} periods, and '{measures.Settings.Solver}' with these "
                    + $"settings takes at most {measures.MostPlaces}. Use the default solver with no --shortfall-cost or --surplus-cost, "
                    + "or a shorter --pool."
            );
        }
    }

    /// <summary>A re-evaluation may change the costs, but not whether there are any: the stored demand differs.</summary>
    /// <exception cref="BadInputException">Only one of the two runs has them.</exception>
    public static void CheckChange(ScoreSettings parent, ScoreSettings changed)
    {
        if (parent.IsTimed != changed.IsTimed)
        {
            throw new BadInputException(
                parent.IsTimed
                    ? "The run keeps demand in its own periods, so it needs --early-cost or --late-cost. "
                        + "To do without, score its files again."
                    : "The run keeps only each span's sums. To add --early-cost or --late-cost, score its files again."
            );
        }
    }
}
