using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Running.Scorecards;

/// <summary>Looks rows up in a run's stored input. It keeps one shard, so ask in stored order.</summary>
internal sealed class RunDemand(ShardStore store, RunManifest manifest)
{
    private readonly Dictionary<Period, bool> _hasActuals = [];
    private (int Index, DemandShard Demand, Dictionary<ProductPeriodKey, int> Groups)? _shard;
    private ProductPeriod? _last;
    private Dictionary<string, ushort>? _locales;

    public async ValueTask<Dictionary<string, ushort>> ReadLocalesAsync(CancellationToken cancellationToken) =>
        _locales ??= (await store.ReadGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false))
            .Locales.Index()
            .ToDictionary(locale => locale.Item.Id, locale => (ushort)locale.Index);

    public async ValueTask<ProductPeriod?> FindAsync(ProductPeriodKey key, CancellationToken cancellationToken)
    {
        if (_last?.Key == key)
        {
            return _last;
        }

        if (manifest.ShardsBetween(key, key).FirstOrDefault(-1) is not (>= 0 and var index))
        {
            return null;
        }

        if (_shard?.Index != index)
        {
            var demand = await store.ReadDemandAsync(manifest.Shards[index].Input, cancellationToken).ConfigureAwait(false);
            _shard = (index, demand, demand.Groups.ToArray().Index().ToDictionary(group => group.Item.Key, group => group.Index));
        }

        return _last = _shard.Value.Groups.TryGetValue(key, out var at) ? _shard.Value.Demand.ObjectAt(at) : null;
    }

    /// <summary>The row's value, and whether the forecast or the actuals that it belongs to have any row.</summary>
    public async ValueTask<(double? Value, bool HasOthers)> ReadAsync(RowKey key, CancellationToken cancellationToken)
    {
        var demand = await FindAsync(key.Cell, cancellationToken).ConfigureAwait(false);
        var rows = key.Series is { } series ? demand?.Forecasts.FirstOrDefault(one => one.Series == series)?.Demand : demand?.Actuals;
        return
            rows is not null
            && (await ReadLocalesAsync(cancellationToken).ConfigureAwait(false)).TryGetValue(key.Locale, out var locale)
            && Array.BinarySearch(rows.Locales, locale) is >= 0 and var at
            ? (rows.Values[at], true)
            : (null, rows is not null);
    }

    /// <summary>What a correction that holds on the scorecard means for this run.</summary>
    /// <param name="row">The correction.</param>
    /// <param name="applied">What was laid over the run's source in that row, if anything.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public async ValueTask<Bearing> JudgeAsync(Amendment row, Amendment? applied, CancellationToken cancellationToken)
    {
        if (applied?.Value.Equals(row.Value) == true)
        {
            return Bearing.None;
        }

        var (value, hasOthers) = await ReadAsync(row.Key, cancellationToken).ConfigureAwait(false);
        var source = applied is null ? value : applied.Source;
        if (!source.Equals(row.Source))
        {
            // A row that is gone may only be missing from a file that was cut off, and its correction waits for it.
            return source is null ? Bearing.None : Bearing.SourceChanged;
        }

        // Without the rows around it, one corrected row would pass for the cell's whole demand.
        var fits =
            hasOthers
            || (
                row.StandsAlone
                && await FindAsync(row.Key.Cell, cancellationToken).ConfigureAwait(false) is not null
                && await HasActualsAsync(row.Key.Cell.Period, cancellationToken).ConfigureAwait(false)
            );
        return
            fits
            && !value.Equals(row.Value)
            && (await ReadLocalesAsync(cancellationToken).ConfigureAwait(false)).ContainsKey(row.Key.Locale)
            ? Bearing.Owed
            : Bearing.None;
    }

    private async ValueTask<bool> HasActualsAsync(Period period, CancellationToken cancellationToken) =>
        _hasActuals.TryGetValue(period, out var known)
            ? known
            : _hasActuals[period] = await manifest
                .ShardsOf(period)
                .SelectAhead(1, shard => store.ReadDemandAsync(manifest.Shards[shard].Input, cancellationToken), cancellationToken)
                .AnyAsync(
                    shard => shard.Groups.ToArray().Any(group => group.Key.Period == period && group.Actuals is not null),
                    cancellationToken
                )
                .ConfigureAwait(false);
}

internal enum Bearing
{
    /// <summary>The run has it already, or has nothing for it to correct.</summary>
    None,

    /// <summary>The run has the row as it was before the correction.</summary>
    Owed,

    SourceChanged,
}
