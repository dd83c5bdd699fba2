using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Input.Phrasing;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Sources;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Feeding;

/// <summary>A run that is to carry some cells into a scorecard, and what it owes: the products whose demand it does not have.</summary>
internal sealed class Carrier(RunInfo run, RunManifest manifest, RunDemand input, RunPlaces places, ProductTable? products)
{
    public RunInfo Run => run;

    public RunManifest Manifest => manifest;

    public RunDemand Input => input;

    public RunPlaces Places => places;

    /// <summary>For each period, the cells of some products, or null for just the run's.</summary>
    public Dictionary<Period, Dictionary<string, Pick>?> Picks { get; } = [];

    /// <summary>In stored order. A re-evaluation with these products' demand must carry the cells in its place.</summary>
    public List<(PeriodMerge Period, string Product)> Owed { get; } = [];

    public static async Task<Carrier> OfAsync(IBlobStore blobs, RunInfo run, RunManifest manifest, CancellationToken cancellationToken)
    {
        var shards = new ShardStore(blobs);
        return new(
            run,
            manifest,
            new(shards, manifest),
            new(await shards.ReadGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false), run.InputOptions),
            await shards.ReadProductsAsync(manifest.Products, cancellationToken).ConfigureAwait(false)
        );
    }

    /// <summary>The periods in which its re-evaluation must take a product with no actuals to have sold nothing.</summary>
    public HashSet<Period> WithActuals { get; } = [];

    /// <summary>Whether it calls a product's sales unknown for want of any actuals in its period, where others' would make them zero.</summary>
    public bool MissesUnsold(Period period) =>
        run.Settings.Unsold == AbsentRule.Zero
        && !manifest.ShardsOf(period).Any(shard => manifest.Shards[shard].UnsoldIn?.Contains(period) == true);

    /// <summary>Why it cannot score a product, if it cannot.</summary>
    public string? Refusal(string product) =>
        products?.Products.ContainsKey(product) == false
            ? $"the product table lacks the product {Wording.Quote(product)}, which has rows there"
            : null;
}
