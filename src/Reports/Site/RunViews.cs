using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>One page of runs, newest first.</summary>
internal sealed record RunList(RunFilter Filter, IReadOnlyList<RunInfo> Runs, bool HasOlder)
{
    private const int Size = 50;

    public static async Task<RunList> ReadAsync(EvaluationClient client, RunFilter filter, CancellationToken cancellationToken)
    {
        var runs = await client.ListRunsAsync(filter, cancellationToken).Take(Size + 1).ToListAsync(cancellationToken);
        return new(filter, [.. runs.Take(Size)], runs.Count > Size);
    }
}

/// <summary>One run, with its aggregates once it has completed. It reads no shard.</summary>
internal sealed record RunView(RunInfo Run, RunResults? Results)
{
    public static async Task<RunView> ReadAsync(EvaluationClient client, RunInfo run, CancellationToken cancellationToken) =>
        new(run, run.State == RunState.Completed ? await client.OpenAsync(run.Id, cancellationToken) : null);
}
