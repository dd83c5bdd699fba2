using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Input;
using GotEval.Scoring;

namespace GotEval.Running.Submitting;

/// <summary>What a new run is to be made from. For a re-evaluation, the tables are its corrections.</summary>
internal sealed record RunRequest(InputSet Input, ScoreSettings Settings)
{
    public RunTerms Terms { get; init; } = RunTerms.None;

    /// <summary>Names the request, if it is to make one run however often it is sent.</summary>
    public RunKey? Key { get; init; }

    /// <summary>The schedule that makes the request, and the time for which.</summary>
    public (string Schedule, DateTimeOffset For)? Scheduled { get; init; }

    /// <summary>The scorecard that the run feeds.</summary>
    public string? Scorecard { get; init; }

    /// <summary>What is known to be wrong before the run starts.</summary>
    public IReadOnlyList<AlertKind> Alerts { get; init; } = [];

    /// <summary>Has the last word on the run and its stored input, while pruning is held off and before the run is visible.</summary>
    public Func<RunInfo, RunManifest, Task<(RunInfo Run, RunManifest Manifest)>>? Amend { get; init; }

    /// <summary>Sees the models and horizons before the run is made, and throws to refuse it.</summary>
    public Action<IReadOnlyList<Series>>? CheckSeries { get; init; }

    /// <summary>Refuses, before anything is stored, a request that names a model or a column that its input lacks.</summary>
    public void Check(IReadOnlyList<Series> series, ProductTable? products)
    {
        CheckSeries?.Invoke(series);
        Threshold.CheckModels(Terms, series);
        _ = Terms.GroupBy is { } column ? products.GroupsBy(column) : null;
    }
}
