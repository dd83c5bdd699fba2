namespace GotEval.Grains.Work;

/// <summary>Work that a grain starts once, off its scheduler, and reports on through short calls.</summary>
internal sealed class BackgroundWork<T>(WorkUnderWay all) : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private Task<T>? _work;

    /// <summary>Starts the work unless it is under way, and waits for it a while.</summary>
    /// <returns>The ended work, or null if it goes on. Once the end has been reported, the next call starts afresh.</returns>
    public async Task<Task<T>?> AdvanceAsync(Func<CancellationToken, Task<T>> start, TimeSpan wait)
    {
        var token = _stop.Token;
        var work = _work ??= all.Start(() => start(token), token);
        await ((Task)work)
            .WaitAsync(wait)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!work.IsCompleted)
        {
            return null;
        }

        _work = _work == work ? null : _work;
        return work;
    }

    public void Stop() => _stop.Cancel();

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }
}
