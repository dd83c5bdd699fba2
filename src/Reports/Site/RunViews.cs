using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>One page of runs, newest first.</summary>
internal sealed record RunList(RunFilter Filter, string? Scorecard, IReadOnlyList<RunInfo> Runs, bool HasOlder)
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
        return new(filter, scorecard, [.. runs.Take(Size)], runs.Count > Size);
    }
}

/// <summary>One run, with its aggregates once it has completed. It reads no shard.</summary>
internal sealed record RunView(RunInfo Run, RunResults? Results, Night? Night)
{
    public static async Task<RunView> ReadAsync(EvaluationClient client, RunInfo run, CancellationToken cancellationToken) =>
        new(
            run,
            run.State == RunState.Completed ? await client.OpenAsync(run.Id, cancellationToken) : null,
            run is { FedScorecard: { } name, HasEnded: true } ? await FindNightAsync(client, name, run.Id, cancellationToken) : null
        );

    /// <summary>Only the scorecard has the alerts in sentences. The run's page must open without it.</summary>
    private static async Task<Night?> FindNightAsync(EvaluationClient client, string name, RunId run, CancellationToken cancellationToken)
    {
        try
        {
            return (await client.Scorecards.OpenAsync(name, cancellationToken)).Nights.FirstOrDefault(night => night.Run == run);
        }
        catch (Exception error) when (error is NotFoundException or StoreException)
        {
            return null;
        }
    }
}
