using GotEval.Client;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Scoring;
using GotEval.Storage;

namespace GotEval.Reports.Analysis;

/// <summary>Where each series moves demand, gathered in one pass over a run's plans.</summary>
internal sealed class RunDigest
{
    private const int ReadAhead = 2;
    private const long MostDenseLanes = 8_000_000;

    private readonly SortedDictionary<Series, FlowTally> _flows = new(Series.Order);
    private readonly LanePrices _prices;

    private RunDigest(Geography geography) => _prices = new LanePrices(geography);

    public Geography Geography => _prices.Geography;

    public static async Task<RunDigest> ReadAsync(RunResults results, CancellationToken cancellationToken)
    {
        var (manifest, products) = (results.Stored.Manifest, await results.Stored.ReadProductsAsync(cancellationToken));
        var digest = new RunDigest(await results.ReadGeographyAsync(cancellationToken));
        var locales = digest.Geography.Locales.Count;
        var isDense = (long)locales * locales * manifest.Series.Count <= MostDenseLanes;
        var tallies = new Dictionary<Series, FlowTally>();
        var shards = Enumerable
            .Range(0, manifest.Shards.Count)
            .SelectAhead(ReadAhead, shard => results.Stored.ReadCellsAsync(shard, cancellationToken), cancellationToken);
        await foreach (var cells in shards)
        {
            foreach (var (cell, _, plan) in cells.Where(cell => cell.Score.Status == CellStatus.Scored))
            {
                if (!tallies.TryGetValue(cell.Key.Series, out var tally))
                {
                    digest._flows[cell.Key.Series] = tallies[cell.Key.Series] = tally = new FlowTally(locales, isDense);
                }

                tally.Add(plan, products.Weigh(cell).Actual);
            }
        }

        return digest;
    }

    public Flows FlowsOf(Series series) => FlowTally.Sum(_flows.TryGetValue(series, out var tally) ? [tally] : [], _prices);

    /// <summary>Over all the model's horizons.</summary>
    public Flows FlowsOf(string model) => FlowTally.Sum(_flows.Where(one => one.Key.Model == model).Select(one => one.Value), _prices);
}
