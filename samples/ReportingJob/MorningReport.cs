using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.ReportingJob;

/// <summary>Tells planners how a schedule's newest results stand, with any corrections that came after the night.</summary>
internal sealed class MorningReport(EvaluationClient client)
{
    private const int WorstShown = 3;

    public async Task WriteAsync(string schedule, TextWriter output, CancellationToken cancellationToken)
    {
        // Without this, a night that failed would go unnoticed behind the results of the night before.
        if ((await client.Schedules.GetAsync(schedule, cancellationToken)).LastRun is { State: not RunState.Completed } last)
        {
            output.WriteLine($"The last night's run {last.Id} is {last.State}. {last.Error}");
        }

        var run = await client.ResolveAsync($"{schedule}@latest", cancellationToken: cancellationToken);
        var results = await client.OpenAsync(run.Id, cancellationToken);
        output.WriteLine($"Run {run.Id}{(run.Parent is { } parent ? $", which corrects {parent}" : "")}");
        if (run.ThresholdCrossed)
        {
            output.WriteLine($"Some periods are above {run.FailAbove} {run.Unit}.");
        }

        foreach (var row in results.Periods)
        {
            output.WriteLine($"{row.Period} {row.Series.Model}: {row.GotWeighted:0.000} {run.Unit}, WAPE {row.Wape:0.0%}");
        }

        var newest = results.Periods.Where(row => row.Scored > 0).MaxBy(row => row.Period.GetValueOrDefault(), Period.Order)?.Period;
        output.WriteLine($"What adds most to the score of {newest}:");
        foreach (
            var cell in await results.ReadWorstAsync(
                new ScoreFilter { Period = newest },
                WorstShown,
                Ranking.Contribution,
                cancellationToken
            )
        )
        {
            output.WriteLine($"  {cell.Key.Product} ({cell.Key.Series.Model}): {cell.Got:0.000} {run.Unit} on {cell.ActualTotal:N0} units");
        }
    }
}
