using System.Collections.Concurrent;

namespace GotEval.Grains.Work;

/// <summary>The background work of a silo's grains, which outlives them for as long as it takes to notice that it was stopped.</summary>
internal sealed class WorkUnderWay
{
    private readonly ConcurrentDictionary<Task, bool> _tasks = [];

    /// <summary>Ends once all that is under way now has ended, in whatever way.</summary>
    public Task Ended => Task.WhenAll(_tasks.Keys);

    public Task<T> Start<T>(Func<Task<T>> work, CancellationToken cancellationToken)
    {
        var task = Task.Run(work, cancellationToken);
        _tasks[task] = true;
        _ = task.ContinueWith(ended => _tasks.TryRemove(ended, out _), TaskScheduler.Default);
        return task;
    }
}
