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
internal class StoredRun(Backend backend, RunInfo info, RunManifest manifest, RunSummary summary, ConcurrentQueue<string> repaired)
{
    private const int ReadAhead = 4;

    private readonly ShardStore _shards = new(backend.Blobs);
    private readonly UnforecastReader _unforecast = new(new(backend.Blobs));
    private Geography? _geography;
    private ProductTable? _products;

    public RunInfo Info => info;

    public MeasureList KnownMeasures => backend.Measures;

    public RunManifest Manifest => manifest;

    public IEnumerable<int> AllShards => Enumerable.Range(0, manifest.Shards.Count);

    public RunSummary Summary => summary;

    public IReadOnlyCollection<string> Repaired => repaired;

    /// <summary>What a reader must be told before trusting any sum of these scores.</summary>
    public virtual IReadOnlyList<string> Warnings => [];

    /// <summary>Whether the plans of a period are at hand. A scorecard's scores outlive theirs.</summary>
    public virtual bool HasPlans(Period period) => true;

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

    public virtual async Task<ProductTable?> ReadProductsAsync(CancellationToken cancellationToken) =>
        _products ??= await _shards.ReadProductsAsync(manifest.Products, cancellationToken).ConfigureAwait(false);

    public virtual Task<DemandShard> ReadDemandAsync(int shard, CancellationToken cancellationToken) =>
        _shards.ReadDemandAsync(manifest.Shards[shard].Input, cancellationToken);

    /// <summary>The products of a period that no model forecast. Null when they are no longer known.</summary>
    public virtual Task<List<UnforecastProduct>?> ReadUnforecastAsync(Period period, CancellationToken cancellationToken) =>
        _unforecast.ReadAsync(manifest, period, cancellationToken);

    public virtual async Task<ScoreTable> ReadScoresAsync(int shard, CancellationToken cancellationToken) =>
        (await ReadTableAsync(shard, cancellationToken).ConfigureAwait(false)).Scores;

    /// <summary>The scores of some shards in order, with a few read ahead on other threads.</summary>
    public IAsyncEnumerable<ScoreTable> ReadScoresAsync(IEnumerable<int> shards, CancellationToken cancellationToken) =>
        shards.SelectAhead(
            ReadAhead,
            shard => Task.Run(() => ReadScoresAsync(shard, cancellationToken), cancellationToken),
            cancellationToken
        );

    /// <summary>What the plans of each series add up to.</summary>
    public Task<FlowSums[]> ReadFlowsAsync(CancellationToken cancellationToken) => ReadFlowsAsync(models: null, cancellationToken);

    /// <summary>The same for some models. It reads only the plans that a silo has not summed, or all if products have weights.</summary>
    public virtual async Task<FlowSums[]> ReadFlowsAsync(IReadOnlySet<string>? models, CancellationToken cancellationToken)
    {
        var sums = new PlanSums(await ReadGeographyAsync(cancellationToken).ConfigureAwait(false), manifest.Series.Count, models);
        await AddFlowsAsync(
                sums,
                AllShards,
                await ReadProductsAsync(cancellationToken).ConfigureAwait(false),
                counts: null,
                cancellationToken
            )
            .ConfigureAwait(false);
        return sums.ToArray();
    }

    /// <summary>Adds up the plans of some shards: those of the cells that count, or of all.</summary>
    public async Task AddFlowsAsync(
        PlanSums sums,
        IEnumerable<int> shards,
        ProductTable? products,
        Predicate<CellKey>? counts,
        CancellationToken cancellationToken
    )
    {
        var isWeighted = products?.Products.Values.Any(row => row.Weight != 1) == true;
        await foreach (
            var add in shards
                .SelectAhead(ReadAhead, shard => Task.Run(() => FetchAsync(shard), cancellationToken), cancellationToken)
                .ConfigureAwait(false)
        )
        {
            add();
        }

        async Task<Action> FetchAsync(int shard)
        {
            if (
                !isWeighted
                && await ReadTableAsync(shard, cancellationToken).ConfigureAwait(false) is { Flows: { } summed, Scores.Keys: var keys }
                && (counts is null || Array.TrueForAll(keys, counts))
            )
            {
                return () => Array.ForEach(summed, sums.Add);
            }

            var (table, plans) = await ReadResultAsync(shard, name => _shards.ReadResultAsync(name, cancellationToken), cancellationToken)
                .ConfigureAwait(false);
            var input =
                table.PlansNeedInput && Array.Exists(plans, plan => !plan.IsEmpty)
                    ? await ReadDemandAsync(shard, cancellationToken).ConfigureAwait(false)
                    : null;
            return () => sums.Add(new SolvedCells(table.Scores, plans), input, products, counts);
        }
    }

    /// <summary>One cell with its plan, without the shard's other plans. Null if the shard has no such cell.</summary>
    public virtual async Task<CellResult?> ReadCellAsync(int shard, CellKey key, CancellationToken cancellationToken)
    {
        var (table, cell, bytes) = await ReadResultAsync(shard, FindAsync, cancellationToken).ConfigureAwait(false);
        if (cell < 0)
        {
            return null;
        }

        var input = table.PlansNeedInput && !bytes.IsEmpty ? await ReadDemandAsync(shard, cancellationToken).ConfigureAwait(false) : null;
        var found = new CellResult(table.Scores[cell].ToScore(), new PlanLanes());
        var geography = await ReadGeographyAsync(cancellationToken).ConfigureAwait(false);
        new PlanFormat(geography.Places).Read(bytes.Span, input, cell, found.Plan);
        return found;

        async Task<(StoredTable, int, ReadOnlyMemory<byte>)> FindAsync(string name)
        {
            var stored = await _shards.ReadTableAsync(name, cancellationToken).ConfigureAwait(false);
            var line = Array.IndexOf(stored.Scores.Keys, key);
            return (stored, line, line < 0 ? default : await _shards.ReadPlanAsync(stored, line, cancellationToken).ConfigureAwait(false));
        }
    }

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

    private Task<StoredTable> ReadTableAsync(int shard, CancellationToken cancellationToken) =>
        ReadResultAsync(shard, name => _shards.ReadTableAsync(name, cancellationToken), cancellationToken);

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
