using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Storage;
using GotEval.Storage.Formats;

namespace GotEval.Client.Reading;

/// <summary>Reads a completed run's blobs, and has the grains compute again any that is lost while its input remains.</summary>
internal sealed class StoredRun(Backend backend, RunInfo info, RunManifest manifest, RunSummary summary, ConcurrentQueue<string> repaired)
{
    private readonly ShardStore _shards = new(backend.Blobs);
    private Geography? _geography;
    private ProductTable? _products;

    public RunInfo Info => info;

    public MeasureList KnownMeasures => backend.Measures;

    public RunManifest Manifest => manifest;

    public RunSummary Summary => summary;

    public IReadOnlyCollection<string> Repaired => repaired;

    public static async Task<StoredRun> OpenAsync(Backend backend, RunInfo info, CancellationToken cancellationToken)
    {
        var runs = new RunStore(backend.Blobs);
        var repaired = new ConcurrentQueue<string>();
        var manifest = await runs.ReadManifestAsync(info.Id, cancellationToken).ConfigureAwait(false);
        var summary = await ReadOrRepairAsync(() => runs.ReadSummaryAsync(info.Id, cancellationToken), RebuildAsync, repaired)
            .ConfigureAwait(false);
        return new StoredRun(backend, info, manifest, summary, repaired);

        async Task RebuildAsync()
        {
            if (await RunFollower.FollowAsync(backend, info, null, cancellationToken).ConfigureAwait(false) is { } error)
            {
                throw new StoreException(error);
            }
        }
    }

    public async Task<Geography> ReadGeographyAsync(CancellationToken cancellationToken) =>
        _geography ??= await _shards.ReadGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false);

    public async Task<ProductTable?> ReadProductsAsync(CancellationToken cancellationToken) =>
        _products ??= await _shards.ReadProductsAsync(manifest.Products, cancellationToken).ConfigureAwait(false);

    public Task<ProductPeriod[]> ReadDemandAsync(int shard, CancellationToken cancellationToken) =>
        _shards.ReadDemandAsync(manifest.Shards[shard].Input, cancellationToken);

    public Task<StoredScore[]> ReadScoresAsync(int shard, CancellationToken cancellationToken) =>
        ReadResultAsync(shard, name => _shards.ReadScoresAsync(name, cancellationToken), cancellationToken);

    public Task<CellResult[]> ReadCellsAsync(int shard, CancellationToken cancellationToken) =>
        ReadResultAsync(shard, name => _shards.ReadResultAsync(name, cancellationToken), cancellationToken);

    /// <summary>One cell with its plan, by two ranged reads. Null if the shard has no such cell.</summary>
    public Task<CellResult?> ReadCellAsync(int shard, CellKey key, CancellationToken cancellationToken) =>
        ReadResultAsync(
            shard,
            async name =>
                Array.Find(await _shards.ReadScoresAsync(name, cancellationToken).ConfigureAwait(false), cell => cell.Score.Key == key)
                    is { Score: not null } found
                    ? new CellResult(
                        found.Score,
                        found.Fingerprint,
                        await _shards.ReadPlanAsync(name, found.Plan, cancellationToken).ConfigureAwait(false)
                    )
                    : null,
            cancellationToken
        );

    private static async Task<T> ReadOrRepairAsync<T>(Func<Task<T>> read, Func<Task> repair, ConcurrentQueue<string> repaired)
    {
        try
        {
            return await read().ConfigureAwait(false);
        }
        catch (DamagedBlobException damage)
        {
            try
            {
                await repair().ConfigureAwait(false);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                throw new StoreException(
                    $"The stored blob '{damage.Name}' is missing or damaged, and could not be computed again. {error.Message}",
                    error
                );
            }

            repaired.Enqueue(damage.Name);
            return await read().ConfigureAwait(false);
        }
    }

    private Task<T> ReadResultAsync<T>(int shard, Func<string, Task<T>> read, CancellationToken cancellationToken) =>
        ReadOrRepairAsync(
            () => read(summary.Results[shard]),
            async () =>
            {
                var grains = await backend.ConnectAsync(cancellationToken).ConfigureAwait(false);
                await grains
                    .RunShardAsync(manifest.JobFor(shard, info) with { Repair = summary.Results[shard] }, cancellationToken)
                    .ConfigureAwait(false);
            },
            repaired
        );
}
