using GotEval.Client;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring;
using GotEval.Storage;
using GotEval.Storage.Formats;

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
        var (format, plan) = (new PlanFormat(locales), new PlanLanes());
        var shards = results.Stored.AllShards.SelectAhead(
            ReadAhead,
            shard => Task.Run(() => results.Stored.ReadPlansAsync(shard, cancellationToken), cancellationToken),
            cancellationToken
        );
        await foreach (var ((table, plans), input) in shards)
        {
            for (var cell = 0; cell < plans.Length; cell++)
            {
                if (table.Scores[cell] is not { Status: CellStatus.Scored, Key.Series: var series } line)
                {
                    continue;
                }

                if (!tallies.TryGetValue(series, out var tally))
                {
                    digest._flows[series] = tallies[series] = tally = new FlowTally(locales, isDense);
                }

                table.ReadPlan(plans[cell], cell, input, format, plan);
                tally.Add(plan, products.Weigh(line).Actual);
            }
        }

        return digest;
    }

    public Flows FlowsOf(Series series) => FlowTally.Sum(_flows.TryGetValue(series, out var tally) ? [tally] : [], _prices);

    /// <summary>Over all the model's horizons.</summary>
    public Flows FlowsOf(string model) => FlowTally.Sum(_flows.Where(one => one.Key.Model == model).Select(one => one.Value), _prices);
}
