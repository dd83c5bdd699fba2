using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Running.Runs;
using GotEval.Scoring.Blending;
using GotEval.Storage;

namespace GotEval.Client.Blending;

/// <summary>A run's stored demand as a blend goes through it: period by period, with only a few shards in memory.</summary>
internal sealed class BlendSource(StoredRun run, Geography geography, List<string> models, CancellationToken cancellationToken)
{
    private static readonly int Ahead = Math.Min(Environment.ProcessorCount, 16) + 1;

    private readonly Recent<DemandShard> _demand = new(shard => run.ReadDemandAsync(shard, cancellationToken));

    public Panel NewPanel() => new(models, geography.Places, run.Info.Settings);

    /// <summary>Works on each shard's part of a period on another thread, and gives the results in order.</summary>
    public IAsyncEnumerable<T> MapAsync<T>(Period period, Func<PeriodPart, Task<T>> work) =>
        run
            .Manifest.ShardsOf(period)
            .SelectAhead(
                Ahead,
                shard => Task.Run(async () => await work(await PartAsync(shard, period).ConfigureAwait(false)).ConfigureAwait(false)),
                cancellationToken
            );

    /// <summary>The models that have any known forecast at each horizon of a period. The first shard usually shows them all.</summary>
    public async Task<OrderedDictionary<string, int[]>> ModelsOfAsync(Period period, List<Series> listed)
    {
        var horizons = listed.Select(series => series.Horizon).Distinct().Order(Comparer<string>.Create(LabelOrder.Compare)).ToList();
        var (seen, panel) = (horizons.ConvertAll(_ => new SortedSet<int>()), NewPanel());
        foreach (var shard in run.Manifest.ShardsOf(period).TakeWhile(_ => IsOpen()))
        {
            var part = await PartAsync(shard, period).ConfigureAwait(false);
            foreach (var group in part.Groups.TakeWhile(_ => IsOpen()))
            {
                foreach (var (horizon, found) in horizons.Zip(seen))
                {
                    panel.Load(part.Demand, group, horizon);
                    found.UnionWith(panel.Members);
                }
            }
        }

        return new(
            horizons.Zip(seen, (horizon, found) => KeyValuePair.Create(horizon, found.ToArray())).Where(one => one.Value.Length > 0)
        );

        bool IsOpen() => seen.Sum(found => found.Count) < listed.Count;
    }

    private async Task<PeriodPart> PartAsync(int shard, Period period)
    {
        var demand = await _demand.GetAsync(shard).ConfigureAwait(false);
        return new(shard, demand, [.. Enumerable.Range(0, demand.Groups.Length).Where(group => demand.Groups[group].Key.Period == period)]);
    }
}

/// <summary>The products of one period that lie in one shard.</summary>
internal sealed record PeriodPart(int Shard, DemandShard Demand, int[] Groups);

/// <summary>What was read of the last few shards. One shard may hold hundreds of periods.</summary>
internal sealed class Recent<T>(Func<int, Task<T>> read)
{
    private const int Capacity = 8;

    private readonly OrderedDictionary<int, Task<T>> _kept = [];

    public Task<T> GetAsync(int shard)
    {
        lock (_kept)
        {
            var value = _kept.Remove(shard, out var known) ? known : read(shard);
            _kept.Add(shard, value);
            if (_kept.Count > Capacity)
            {
                _kept.RemoveAt(0);
            }

            return value;
        }
    }
}
