using GotEval.Client;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Comparing;
using GotEval.Storage;

namespace GotEval.Reports.Analysis;

/// <summary>All that reports need of a run's scores and plans, gathered in one pass over its shards.</summary>
internal sealed class RunDigest
{
    private const int ReadAhead = 2;
    private const long MostDenseLanes = 8_000_000;

    private readonly Dictionary<Series, FlowTally> _flows = [];
    private readonly LanePrices _prices;
    private readonly bool _dense;

    private RunDigest(RunResults results, Geography geography)
    {
        var manifest = results.Stored.Manifest;
        Results = results;
        Ledger = new ScoreLedger(manifest.Series, manifest.Periods);
        _prices = new LanePrices(geography);
        _dense = (long)geography.Locales.Count * geography.Locales.Count * manifest.Series.Count <= MostDenseLanes;
    }

    public RunResults Results { get; }

    public ScoreLedger Ledger { get; }

    public Geography Geography => _prices.Geography;

    public static async Task<RunDigest> ReadAsync(RunResults results, CancellationToken cancellationToken)
    {
        var digest = new RunDigest(results, await results.ReadGeographyAsync(cancellationToken));
        var shards = Enumerable.Range(0, results.Stored.Manifest.Shards.Count);
        await foreach (
            var cells in shards.SelectAhead(ReadAhead, shard => results.Stored.ReadCellsAsync(shard, cancellationToken), cancellationToken)
        )
        {
            Array.ForEach(cells, digest.Add);
        }

        return digest;
    }

    public Flows FlowsOf(Series series) => FlowTally.Sum(_flows.TryGetValue(series, out var tally) ? [tally] : [], _prices);

    /// <summary>Over all the model's horizons.</summary>
    public Flows FlowsOf(string model) =>
        FlowTally.Sum(Ledger.Horizons.Select(horizon => _flows.GetValueOrDefault(new Series(model, horizon))).OfType<FlowTally>(), _prices);

    private void Add(CellResult cell)
    {
        if (cell.Score is not { Status: CellStatus.Scored, ActualTotal: { } actual, Key.Series: var series })
        {
            return;
        }

        if (!_flows.TryGetValue(series, out var tally))
        {
            _flows[series] = tally = new FlowTally(Geography.Locales.Count, _dense);
        }

        tally.Add(cell.Plan, actual);
        Ledger.Add(cell.Score);
    }
}
