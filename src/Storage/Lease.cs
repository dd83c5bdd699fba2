using GotEval.Contracts;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Storage;

/// <summary>Keeps submissions and pruning apart, across processes. Any number of one kind may go on at once.</summary>
/// <remarks>
/// <para>
/// Each side writes a blob and then lists the others' blobs, so of two that overlap at least one sees the other. Each waits only
/// for those that it saw then, so neither side can starve the other.
/// </para>
/// <para>
/// A holder rewrites its blob every few seconds. One that has stopped doing so is taken for dead and its blob is deleted, which it
/// finds out should it come back. Ages are differences of the store's own timestamps, so no two clocks must agree. A prune notes
/// each batch in its blob beforehand, and whoever takes it for dead first finishes that batch. A delete that arrives late then
/// names a version that is gone.
/// </para>
/// </remarks>
internal sealed class Lease(IBlobStore blobs, LeaseKind kind) : IAsyncDisposable
{
    private const int DeletesInFlight = 8;

    private static readonly TimeSpan RenewEvery = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LapsesAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LookAgainAfter = TimeSpan.FromMilliseconds(100);
    private static readonly JsonFormat<Note> Format = new("lease", 1);

    private readonly string _name = PrefixOf(kind) + Guid.NewGuid().ToString("n");
    private readonly CancellationTokenSource _released = new();
    private Task? _renewing;
    private Doomed[] _unfinished = [];

    /// <summary>Removes the lease of a holder that is taken for dead.</summary>
    /// <returns>False when the holder has renewed it since it was listed.</returns>
    public static async Task<bool> TryBreakAsync(IBlobStore blobs, BlobEntry lease, CancellationToken cancellationToken)
    {
        var note = await ReadNoteAsync(blobs, lease, cancellationToken).ConfigureAwait(false);
        await DeleteAsync(blobs, note.Deletes, cancellationToken).ConfigureAwait(false);
        return await blobs.DeleteVersionAsync(lease.Name, lease.Version, cancellationToken).ConfigureAwait(false);
    }

    public async Task TakeAsync(CancellationToken cancellationToken)
    {
        await blobs.WriteAsync(_name, ReadOnlyMemory<byte>.Empty, WriteCondition.IfAbsent, cancellationToken).ConfigureAwait(false);
        _renewing = KeepRenewingAsync(_released.Token);
    }

    /// <summary>Waits until the other side's present holders have gone, but for those that are waiting for this one.</summary>
    /// <param name="patience">How long to wait at most.</param>
    /// <param name="waiting">Is called if there is anyone to wait for.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    /// <returns>False when the patience ran out, or this lease was broken.</returns>
    public async Task<bool> WaitForTurnAsync(TimeSpan patience, Action? waiting, CancellationToken cancellationToken)
    {
        var started = TimeProvider.System.GetTimestamp();
        var rivals = await ListRivalsAsync(cancellationToken).ConfigureAwait(false);
        string[] ahead = [.. rivals.Select(rival => rival.Name)];
        if (ahead.Length == 0)
        {
            return true;
        }

        // When both have seen each other, the prune goes first.
        waiting?.Invoke();
        if (kind == LeaseKind.Submit && !await TryRewriteAsync(Format.Write(new Note(ahead, [])), cancellationToken).ConfigureAwait(false))
        {
            return false;
        }

        while (await rivals.ToAsyncEnumerable().AnyAsync(IsAheadAsync, cancellationToken).ConfigureAwait(false))
        {
            // A rival's age is measured against this lease, so without it a dead one would never lapse.
            if (TimeProvider.System.GetElapsedTime(started) > patience || !await IsHeldAsync(cancellationToken).ConfigureAwait(false))
            {
                return false;
            }

            await Task.Delay(LookAgainAfter, cancellationToken).ConfigureAwait(false);
            rivals = await ListRivalsAsync(cancellationToken).ConfigureAwait(false);
        }

        return true;

        async ValueTask<bool> IsAheadAsync(BlobEntry rival, CancellationToken token) =>
            ahead.Contains(rival.Name)
            && (kind != LeaseKind.Prune || !(await ReadNoteAsync(blobs, rival, token).ConfigureAwait(false)).Awaits.Contains(_name));
    }

    /// <summary>Whether the other side holds a lease, or waits for its turn.</summary>
    public async Task<bool> HasRivalAsync(CancellationToken cancellationToken) =>
        (await ListRivalsAsync(cancellationToken).ConfigureAwait(false)).Count > 0;

    /// <summary>Whether it has been held without a break. A broken lease is never written again.</summary>
    public async Task<bool> IsHeldAsync(CancellationToken cancellationToken) =>
        await blobs.ReadAsync(_name, cancellationToken).ConfigureAwait(false) is not null;

    /// <summary>Deletes blobs as they were listed, so that none of the deletes can take effect after a submission has gone ahead.</summary>
    /// <returns>Whether each is gone. Null when the lease was broken, and nothing was deleted.</returns>
    public async Task<List<bool>?> TryDeleteAsync(IEnumerable<BlobEntry> batch, CancellationToken cancellationToken)
    {
        Doomed[] doomed = [.. batch.Select(blob => new Doomed(blob.Name, blob.Version))];
        if (!await TryRewriteAsync(Format.Write(new Note([], doomed)), cancellationToken).ConfigureAwait(false))
        {
            return null;
        }

        _unfinished = doomed;
        var gone = await DeleteAsync(blobs, doomed, cancellationToken).ConfigureAwait(false);
        _unfinished = [];
        return gone;
    }

    public async ValueTask DisposeAsync()
    {
        await _released.CancelAsync().ConfigureAwait(false);
        if (_renewing is not null)
        {
            await _renewing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // A lease that cannot be removed lapses, so a failing store need not hide the holder's own outcome.
            using var patience = new CancellationTokenSource(RenewEvery);
            await ReleaseAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _released.Dispose();
    }

    private static string PrefixOf(LeaseKind kind) => $"{Layout.Leases}{Json.NameOf(kind)}-";

    private static ValueTask<List<bool>> DeleteAsync(IBlobStore blobs, Doomed[] doomed, CancellationToken cancellationToken) =>
        doomed
            .SelectAhead(DeletesInFlight, blob => blobs.DeleteVersionAsync(blob.Name, blob.Version, cancellationToken), cancellationToken)
            .ToListAsync(cancellationToken);

    private static async Task<Note> ReadNoteAsync(IBlobStore blobs, BlobEntry lease, CancellationToken cancellationToken)
    {
        try
        {
            if (lease.Length > 0 && await blobs.ReadAsync(lease.Name, cancellationToken).ConfigureAwait(false) is { } blob)
            {
                return Format.Read(lease.Name, blob.Content);
            }
        }
        catch (DamagedBlobException)
        {
            // A damaged lease must still lapse, or it would stop all work for good.
        }

        return new Note([], []);
    }

    /// <summary>The other side's leases. Those that have lapsed are broken.</summary>
    private async Task<List<BlobEntry>> ListRivalsAsync(CancellationToken cancellationToken)
    {
        var leases = await blobs.ListAsync(Layout.Leases, cancellationToken).ToListAsync(cancellationToken).ConfigureAwait(false);
        var rivalPrefix = PrefixOf(kind == LeaseKind.Submit ? LeaseKind.Prune : LeaseKind.Submit);
        var now = leases.Find(lease => lease.Name == _name)?.Modified;
        var rivals = new List<BlobEntry>();
        foreach (var rival in leases.Where(lease => lease.Name.StartsWith(rivalPrefix, StringComparison.Ordinal)))
        {
            if (!(now - rival.Modified > LapsesAfter && await TryBreakAsync(blobs, rival, cancellationToken).ConfigureAwait(false)))
            {
                rivals.Add(rival);
            }
        }

        return rivals;
    }

    private async Task ReleaseAsync(CancellationToken cancellationToken)
    {
        // A delete that failed or was cancelled may still be on its way.
        await DeleteAsync(blobs, _unfinished, cancellationToken).ConfigureAwait(false);
        await blobs.DeleteAsync(_name, cancellationToken).ConfigureAwait(false);
    }

    private async Task KeepRenewingAsync(CancellationToken released)
    {
        while (true)
        {
            await Task.Delay(RenewEvery, released).ConfigureAwait(false);
            await ((Task)TryRewriteAsync(null, released)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Writes new content, or the same again, unless the lease was broken.</summary>
    private async Task<bool> TryRewriteAsync(ReadOnlyMemory<byte>? content, CancellationToken cancellationToken)
    {
        while (await blobs.ReadAsync(_name, cancellationToken).ConfigureAwait(false) is { } held)
        {
            var unchanged = WriteCondition.IfMatch(held.ETag);
            if (await blobs.WriteAsync(_name, content ?? held.Content, unchanged, cancellationToken).ConfigureAwait(false))
            {
                return true;
            }
        }

        return false;
    }

    /// <param name="Awaits">The prunes that a submission is waiting for.</param>
    /// <param name="Deletes">The batch that a prune has begun.</param>
    private sealed record Note(string[] Awaits, Doomed[] Deletes);

    private sealed record Doomed(string Name, string Version);
}

internal enum LeaseKind
{
    Submit,
    Prune,

    /// <summary>A prune that waits for submissions without holding up new ones.</summary>
    Watch,
}
