using GotEval.Contracts;

namespace GotEval.Client;

/// <summary>Selects runs. A property that is null matches every run.</summary>
public sealed record RunFilter
{
    /// <summary>The schedule that started the run, or the run that it re-evaluates.</summary>
    public string? Schedule { get; init; }

    /// <summary>The state.</summary>
    public RunState? State { get; init; }

    /// <summary>Only runs submitted before this one. Give the last run of a page to get the next page.</summary>
    public RunId? Before { get; init; }

    internal bool Matches(RunInfo run) => (Schedule is null || Schedule == run.Schedule) && (State is null || State == run.State);
}
