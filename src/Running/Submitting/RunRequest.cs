using GotEval.Contracts;
using GotEval.Input;

namespace GotEval.Running.Submitting;

/// <summary>What a new run is to be made from. For a re-evaluation, the tables are its corrections.</summary>
internal sealed record RunRequest(InputSet Input, ScoreSettings Settings)
{
    public double? FailAbove { get; init; }

    /// <summary>Names the request, if it is to make one run however often it is sent.</summary>
    public RunKey? Key { get; init; }

    /// <summary>The schedule that makes the request, and the time for which.</summary>
    public (string Schedule, DateTimeOffset For)? Scheduled { get; init; }

    /// <summary>Sees the models and horizons before the run is made, and throws to refuse it.</summary>
    public Action<IReadOnlyList<Series>>? CheckSeries { get; init; }
}
