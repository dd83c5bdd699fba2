using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>One page of runs, newest first.</summary>
/// <remarks>It has the nights of the runs with a parent, since only a night says whether its run is a correction.</remarks>
internal sealed record RunList(
    RunFilter Filter,
    string? Scorecard,
    IReadOnlyList<RunInfo> Runs,
    bool HasOlder,
    ILookup<RunId, Night> Nights
)
{
    private const int Size = 50;

    public static async Task<RunList> ReadAsync(
        EvaluationClient client,
        RunFilter filter,
        string? scorecard,
        CancellationToken cancellationToken
    )
    {
        var runs = await client
            .ListRunsAsync(filter, cancellationToken)
            .Where(run => scorecard is null || scorecard.Equals(run.FedScorecard, StringComparison.OrdinalIgnoreCase))
            .Take(Size + 1)
            .ToListAsync(cancellationToken);
        List<Night> nights = [];
        foreach (var name in runs.Where(run => run.Parent is not null).Select(run => run.FedScorecard).OfType<string>().Distinct())
        {
            nights.AddRange((await ScorecardView.FindAsync(client, name, cancellationToken))?.Card.Nights ?? []);
        }

        return new(filter, scorecard, [.. runs.Take(Size)], runs.Count > Size, nights.ToLookup(night => night.Run));
    }
}

/// <summary>One run, with its aggregates once it has completed. It reads no shard.</summary>
internal sealed record RunView(RunInfo Run, RunResults? Results, ScorecardView? Scorecard)
{
    /// <summary>Only the scorecard has the alerts in sentences.</summary>
    public Night? Night => Scorecard?.Card.Nights.FirstOrDefault(night => night.Run == Run.Id);

    public static async Task<RunView> ReadAsync(EvaluationClient client, RunInfo run, CancellationToken cancellationToken) =>
        new(
            run,
            run.State == RunState.Completed ? await client.OpenAsync(run.Id, cancellationToken) : null,
            run.FedScorecard is { } name ? await ScorecardView.FindAsync(client, name, cancellationToken) : null
        );
}
