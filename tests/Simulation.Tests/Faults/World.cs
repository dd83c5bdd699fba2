using System.Collections.Concurrent;

namespace GotEval.Simulation.Tests;

/// <summary>One schedule's real store, and the faults between it and its callers.</summary>
/// <param name="store">The store.</param>
/// <param name="plan">Null for a clean run.</param>
internal sealed class World(IBlobStore store, FaultPlan? plan) : IAsyncDisposable
{
    private static readonly TimeSpan FreezeLasts = TimeSpan.FromMilliseconds(300);

    private readonly ConcurrentDictionary<string, Actor?> _leaseHolders = [];
    private readonly ConcurrentQueue<Task> _late = [];
    private readonly List<Task> _made = [];
    private bool _isClosed;

    /// <summary>The stage under way. There are no faults between stages.</summary>
    public string? Stage { get; set; }

    /// <summary>Waits for the calls that arrive late.</summary>
    public Task SettleAsync() => Task.WhenAll(_late);

    /// <summary>Makes a lease look a minute older if nobody renews it, so that no schedule has to wait for one to lapse.</summary>
    public BlobEntry Aged(BlobEntry entry) =>
        _leaseHolders.TryGetValue(entry.Name, out var holder) && holder is not { IsDead: false, Thawed.IsCompleted: true }
            ? entry with
            {
                Modified = entry.Modified.AddMinutes(-1),
            }
            : entry;

    public async Task<T> CallAsync<T>(Actor actor, string verb, string name, Func<IBlobStore, Task<T>> call)
    {
        var isLease = name.StartsWith(Layout.Leases, StringComparison.Ordinal);
        var isTaking = isLease && verb == "write" && _leaseHolders.TryAdd(name, actor);
        try
        {
            await actor.Thawed;
            return await MeetAsync(
                actor,
                verb,
                name,
                () => actor.IsDead ? throw Injected("its process is dead") : MakeAsync(call),
                () => MakeAsync(call)
            );
        }
        catch (IOException) when (isTaking || (isLease && verb == "delete" && _leaseHolders.GetValueOrDefault(name) == actor))
        {
            _leaseHolders[name] = null;
            throw;
        }
    }

    /// <summary>A silo may still be tidying up after a run has ended, and must not write while the store is being removed.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (_made)
        {
            _isClosed = true;
        }

        await Task.WhenAll(_made).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static IOException Injected(string what) => new($"A simulated fault: {what}.");

    private async Task<T> MakeAsync<T>(Func<IBlobStore, Task<T>> call)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_made)
        {
            _made.Add(_isClosed ? throw Injected("the schedule is over") : ended.Task);
        }

        try
        {
            return await call(store);
        }
        finally
        {
            ended.SetResult();
        }
    }

    private async Task<T> MeetAsync<T>(Actor actor, string verb, string name, Func<Task<T>> call, Func<Task<T>> callRegardless)
    {
        var (fault, pause) =
            plan is null || Stage is not { } stage || actor.IsSpared || actor.IsDead ? default : plan.For(stage, actor, verb, name);
        switch (fault)
        {
            case Fault.Fail:
                throw Injected("the call failed");
            case Fault.Delay:
                await Task.Delay(pause);
                break;
            case Fault.LoseReply:
                await call();
                throw Injected("the reply was lost");
            case Fault.Repeat:
                await call();
                await Task.Delay(pause);
                break;
            case Fault.ArriveLate:
                _late.Enqueue(ArriveAsync());
                throw Injected("the call timed out");
            case Fault.Freeze:
                await (actor.Thawed = Task.Delay(FreezeLasts));
                break;
            case Fault.DieBefore:
                actor.Die();
                break;
            case Fault.DieAfter:
                await call();
                actor.Die();
                break;
        }

        return await call();

        async Task ArriveAsync()
        {
            await Task.Delay(2 * pause);
            await ((Task)callRegardless()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
