using GotEval.Engine.Tests;
using GotEval.Grains.Work;

namespace GotEval.Service.Tests;

/// <summary>While it is shut no solve begins, so a run stays unfinished for as long as a test needs.</summary>
internal sealed class SolverGate
{
    private volatile TaskCompletionSource? _shut;

    public EngineOptions Engine => WatchedSolver.Options(cancellationToken => _shut?.Task.Wait(Eventually.Limit, cancellationToken));

    public void Shut() => _shut = new();

    public void Open() => _shut?.TrySetResult();
}
