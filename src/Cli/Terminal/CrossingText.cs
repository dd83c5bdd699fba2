using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Markup;
using GotEval.Scoring;

namespace GotEval.Cli.Terminal;

/// <summary>Says which thresholds a run crossed, the worst periods first.</summary>
internal static class CrossingText
{
    private const int MostShown = 5;

    /// <returns>Whether there were any.</returns>
    public static bool Print(RunResults results, RunTerms terms)
    {
        var crossings = Threshold.Crossings(results.Stored.Summary, terms).ToLookup(crossing => crossing.Limit);
        if (terms.FailAbove is not null && crossings.Count == 0 && results.Periods.All(row => row.Headline is null))
        {
            Messages.Warning("No period has a score, so --fail-above had nothing to check.");
        }

        Say(
            $"The weighted score is above --fail-above {$"{terms.FailAbove} {results.Info.Unit}".TrimEnd()} for",
            crossings[Limit.FailAbove]
                .OrderByDescending(one => one.Figure)
                .Select(one => $"{Place(one)} ({ClosingTables.Distance(one.Figure)})")
        );
        Say(
            $"The scores cover less of the actual demand than --fail-coverage {Threshold.LeastCoverage(terms)} for",
            crossings[Limit.FailCoverage].OrderBy(one => one.Figure).Select(one => $"{Place(one)} ({Words.Percent(one.Figure)})")
        );
        Say(
            "A model of --fail-model has no forecast for a period with actuals:",
            crossings[Limit.FailModels].OrderByDescending(one => one.Period, Period.Order).Select(Place)
        );
        return crossings.Count > 0;
    }

    private static string Place(Crossing crossing) => $"{ClosingTables.NameOf(crossing.Series)} in {crossing.Period}";

    private static void Say(string start, IEnumerable<string> places)
    {
        if (places.ToList() is { Count: > 0 } all)
        {
            Messages.Error(
                $"{start} {string.Join("; ", all.Take(MostShown))}"
                    + (all.Count > MostShown ? $"; and {all.Count - MostShown:N0} more." : ".")
            );
        }
    }
}
