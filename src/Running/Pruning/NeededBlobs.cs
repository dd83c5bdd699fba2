using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Pruning;

/// <summary>The blobs that scorecards name, and that the runs which stay have written, may still write, or may read.</summary>
internal sealed class NeededBlobs(IBlobStore blobs, MeasureList measures, IReadOnlySet<RunId> expired, ScoreRetention scores)
{
    private const int ReadAhead = 8;

    private readonly RunStore _runs = new(blobs);
    private readonly HashSet<RunId> _kept = [];
    private readonly HashSet<string> _names = [];
    private readonly ConcurrentDictionary<RunId, bool> _unfinished = [];

    /// <summary>The periods of unfinished runs, whose held rows those may yet need.</summary>
    private readonly ConcurrentDictionary<Period, bool> _open = [];

    /// <summary>Runs without a manifest, which a retry of their submission may yet bring back.</summary>
    private readonly ConcurrentDictionary<RunId, bool> _gutted = [];

    /// <summary>Takes in the runs that have appeared since the last call. What a run needs never grows, so each is read once.</summary>
    public async Task RefreshAsync(CancellationToken cancellationToken)
    {
        var fresh = _runs
            .ListAsync(cancellationToken)
            .Where(id => !expired.Contains(id) && (_kept.Add(id) || _gutted.TryRemove(id, out _)));
        await foreach (
            var names in fresh.SelectAhead(ReadAhead, id => ReadNeedsAsync(id, cancellationToken), cancellationToken).ConfigureAwait(false)
        )
        {
            _names.UnionWith(names);
        }

        // After the runs: one that had ended by then has made its last change to a scorecard.
        _names.UnionWith(await scores.ReadNeedsAsync(_kept.Contains, _open.ContainsKey, cancellationToken).ConfigureAwait(false));
    }

    public async ValueTask<bool> ContainsAsync(string name, CancellationToken cancellationToken)
    {
        if (!name.StartsWith(Layout.Requests, StringComparison.Ordinal))
        {
            return _names.Contains(name) || (ScorecardStore.WriterOf(name) is { } writer && _unfinished.ContainsKey(writer));
        }

        try
        {
            return await new RequestStore(blobs).FindAsync(name, cancellationToken).ConfigureAwait(false) is { } claim
                && _kept.Contains(claim.Run.Id);
        }
        catch (DamagedBlobException)
        {
            return false;
        }
    }

    private async Task<List<string>> ReadNeedsAsync(RunId id, CancellationToken cancellationToken)
    {
        try
        {
            if (await _runs.FindAsync(id, cancellationToken).ConfigureAwait(false) is not { } run)
            {
                return [];
            }

            if (!run.HasEnded)
            {
                _unfinished[id] = true;
            }

            // A submission that was taken for dead can wake and make its run visible, after a prune has taken its manifest.
            if (
                run.State != RunState.Completed
                && await blobs.ReadRangeAsync(Layout.Manifests + id, 0, 0, cancellationToken).ConfigureAwait(false) is null
            )
            {
                _gutted[id] = true;
                return [Layout.Runs + id, Layout.Active + id, Layout.Manifests + id];
            }

            var manifest = await _runs.ReadManifestAsync(id, cancellationToken).ConfigureAwait(false);
            List<string> names =
            [
                Layout.Runs + id,
                Layout.Active + id,
                Layout.Manifests + id,
                Layout.Summaries + id,
                manifest.Costs,
                manifest.Products ?? "",
                manifest.Feed?.Amendments ?? "",
                manifest.Feed?.Reading ?? "",
                .. manifest.Shards.Select(shard => shard.Input),
            ];
            if (run is { HasEnded: false, Scorecard: not null })
            {
                manifest.Periods.ToList().ForEach(period => _open[period] = true);
            }

            // A night that has not entered is all that names the layers of its files.
            if (run.State != RunState.Completed && manifest.Feed?.Reading is { } unentered)
            {
                names.AddRange(await scores.ReadNeedsOfNightAsync(unentered, cancellationToken).ConfigureAwait(false));
            }

            if (run.State == RunState.Completed && await TryReadSummaryAsync(id, cancellationToken).ConfigureAwait(false) is { } summary)
            {
                return [.. names, .. summary.Results];
            }

            // Without a summary, results are found by name: as the run goes on, or when a re-evaluation finishes its work.
            var jobs = Enumerable.Range(0, manifest.Shards.Count).Select(shard => manifest.JobFor(shard, run));
            return
            [
                .. names,
                .. jobs.SelectMany(job => job.Shard.Donors.Append(measures.SharedResultOf(job)).Append(measures.PrivateResultOf(job))),
            ];
        }
        catch (DamagedBlobException damage)
        {
            // Another prune may have removed the run meanwhile.
            return await blobs.ReadAsync(Layout.Runs + id, cancellationToken).ConfigureAwait(false) is null
                ? []
                : throw new StoreException(
                    $"Pruning has stopped, since it cannot tell what run {id} needs: '{damage.Name}' is missing or damaged. "
                        + $"Restore that blob, or delete '{Layout.Runs}{id}' to give the run up.",
                    damage
                );
        }
    }

    private async Task<RunSummary?> TryReadSummaryAsync(RunId id, CancellationToken cancellationToken)
    {
        try
        {
            return await _runs.ReadSummaryAsync(id, cancellationToken).ConfigureAwait(false);
        }
        catch (DamagedBlobException)
        {
            return null;
        }
    }
}
