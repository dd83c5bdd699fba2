using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Sources;

/// <summary>Reads the shards of layers as their sources had them. It keeps the last few, since periods and layers share shards.</summary>
internal sealed class LayerShards(IBlobStore blobs)
{
    private const int MostKept = 48;

    private readonly ShardStore _shards = new(blobs);
    private readonly OrderedDictionary<(string, string?), Task<DemandShard?>> _kept = [];
    private readonly ConcurrentDictionary<string, Task<Geography?>> _geographies = [];
    private readonly ConcurrentDictionary<string, Task<ILookup<ProductPeriodKey, Amendment>>> _amendments = [];

    /// <returns>Null when it has been pruned, or is damaged.</returns>
    public Task<Geography?> FindGeographyAsync(string name, CancellationToken cancellationToken) =>
        _geographies.GetOrAdd(name, _ => OrNullAsync(_shards.ReadGeographyAsync(name, cancellationToken)));

    /// <summary>A shard without the corrections that were laid over it. Null when it has been pruned, or is damaged.</summary>
    public Task<DemandShard?> FindAsync(string input, string costs, string? amendments, CancellationToken cancellationToken)
    {
        lock (_kept)
        {
            var shard = _kept.Remove((input, amendments), out var known)
                ? known
                : OrNullAsync(Task.Run(() => ReadAsync(input, costs, amendments, cancellationToken), cancellationToken));
            _kept.Add((input, amendments), shard);
            if (_kept.Count > MostKept)
            {
                _kept.RemoveAt(0);
            }

            return shard;
        }
    }

    private static async Task<T?> OrNullAsync<T>(Task<T> read)
        where T : class
    {
        try
        {
            return await read.ConfigureAwait(false);
        }
        catch (DamagedBlobException)
        {
            return null;
        }
    }

    private async Task<DemandShard> ReadAsync(string input, string costs, string? amendments, CancellationToken cancellationToken)
    {
        var shard = await _shards.ReadDemandAsync(input, cancellationToken).ConfigureAwait(false);
        if (amendments is null)
        {
            return shard;
        }

        var laid = await _amendments.GetOrAdd(amendments, ReadAppliedAsync).ConfigureAwait(false);
        if (!shard.Groups.ToArray().Any(group => laid.Contains(group.Key)))
        {
            return shard;
        }

        var locales = new LocaleNumbers(
            await FindGeographyAsync(costs, cancellationToken).ConfigureAwait(false) ?? throw DamagedBlobException.Missing(costs)
        );
        return DemandShard.Of(
            shard
                .Objects()
                .Select(demand => demand.WithRows(laid[demand.Key].Select(row => (row.Key, row.Source)), locales))
                .Where(demand => !demand.IsEmpty)
        );

        async Task<ILookup<ProductPeriodKey, Amendment>> ReadAppliedAsync(string name) =>
            (await new ScorecardStore(blobs).ReadAmendmentsAsync(name, cancellationToken).ConfigureAwait(false)).Applied.ToLookup(row =>
                row.Key.Cell
            );
    }
}
