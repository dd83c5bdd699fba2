using GotEval.Scoring;
using GotEval.Solvers;

namespace GotEval.Grains.Work;

/// <summary>How a silo paces its work.</summary>
internal sealed record EngineOptions
{
    /// <summary>Threads that solve.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>Shards that one run keeps in flight on each silo: some read or write while others solve.</summary>
    public int ShardsPerSilo
    {
        get => field > 0 ? field : Math.Max(4, Workers + 2);
        init;
    }

    /// <summary>How long a shard grain holds a poll open. Well under the call timeout.</summary>
    public TimeSpan PollWait { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How often a run records its progress, and learns that it was cancelled.</summary>
    public TimeSpan Heartbeat { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>How long a step is retried before its run fails. It outlasts the time to declare a silo dead.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>The pause before a step's first retry. Later ones are longer.</summary>
    public TimeSpan FirstPause { get; init; } = TimeSpan.FromMilliseconds(250);

    /// <summary>What is worked out for each cell.</summary>
    public MeasureList Measures { get; init; } = MeasureList.Standard;

    /// <summary>Makes a solver from its name.</summary>
    public Func<string, ITransportSolver> CreateSolver { get; init; } = SolverSet.Usual;
}
