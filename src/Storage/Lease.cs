using GotEval.Storage.Blobs;

namespace GotEval.Storage;

/// <summary>Keeps submissions and pruning apart, across processes. Any number of one kind may go on at once.</summary>
/// <remarks>
/// Each side writes an empty blob and then lists the others' blobs, so of two that overlap at least one sees the other.
/// A holder rewrites its blob every few seconds. One that has stopped doing so is taken for dead and its blob is deleted,
/// which it finds out should it come back. Ages are differences of the store's own timestamps, so no two clocks must agree.
/// </remarks>
internal sealed class Lease(IBlobStore blobs, LeaseKind kind) : IAsyncDisposable
{
    private static readonly TimeSpan RenewEvery = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LapsesAfter = TimeSpan.FromSeconds(30);

    private readonly string _name = PrefixOf(kind) + Guid.NewGuid().ToString("n");
    private readonly CancellationTokenSource _released = new();
    private Task? _renewing;
    private long _renewedTicks;

    /// <summary>Whether it was renewed so lately that nobody can be about to take it for dead.</summary>
    public bool IsFresh => TimeProvider.System.GetUtcNow().UtcTicks - Interlocked.Read(ref _renewedTicks) < LapsesAfter.Ticks / 2;

    public async Task TakeAsync(CancellationToken cancellationToken)
    {
        await WriteAsync(WriteCondition.None, cancellationToken).ConfigureAwait(false);
        _renewing = KeepRenewingAsync(_released.Token);
    }

    /// <summary>Whether the other side holds a lease. Those that have lapsed are broken.</summary>
    public async Task<bool> HasRivalAsync(CancellationToken cancellationToken)
    {
        var leases = await blobs.ListAsync(Layout.Leases, cancellationToken).ToListAsync(cancellationToken).ConfigureAwait(false);
        var rivalPrefix = PrefixOf(kind == LeaseKind.Prune ? LeaseKind.Submit : LeaseKind.Prune);
        var now = leases.Find(lease => lease.Name == _name)?.Modified;
        var found = false;
        foreach (var rival in leases.Where(lease => lease.Name.StartsWith(rivalPrefix, StringComparison.Ordinal)))
        {
            if (now - rival.Modified > LapsesAfter)
            {
                await blobs.DeleteAsync(rival.Name, cancellationToken).ConfigureAwait(false);
            }
            else
            {
                found = true;
            }
        }

        return found;
    }

    /// <summary>Whether it has been held without a break. A broken lease is never written again.</summary>
    public async Task<bool> IsHeldAsync(CancellationToken cancellationToken) =>
        await blobs.ReadAsync(_name, cancellationToken).ConfigureAwait(false) is not null;

    public async ValueTask DisposeAsync()
    {
        await _released.CancelAsync().ConfigureAwait(false);
        if (_renewing is not null)
        {
            await _renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // A lease that cannot be removed lapses, so a failing store need not hide the holder's own outcome.
            using var patience = new CancellationTokenSource(RenewEvery);
            await blobs.DeleteAsync(_name, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _released.Dispose();
    }

    private static string PrefixOf(LeaseKind kind) => Layout.Leases + (kind == LeaseKind.Prune ? "prune-" : "submit-");

    private async Task KeepRenewingAsync(CancellationToken released)
    {
        while (true)
        {
            await Task.Delay(RenewEvery, released).ConfigureAwait(false);
            await RenewAsync(released).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task RenewAsync(CancellationToken cancellationToken)
    {
        if (await blobs.ReadAsync(_name, cancellationToken).ConfigureAwait(false) is { } held)
        {
            await WriteAsync(WriteCondition.IfMatch(held.ETag), cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task WriteAsync(WriteCondition condition, CancellationToken cancellationToken)
    {
        var started = TimeProvider.System.GetUtcNow();
        if (await blobs.WriteAsync(_name, ReadOnlyMemory<byte>.Empty, condition, cancellationToken).ConfigureAwait(false))
        {
            Interlocked.Exchange(ref _renewedTicks, started.UtcTicks);
        }
    }
}

internal enum LeaseKind
{
    Submit,
    Prune,
}
