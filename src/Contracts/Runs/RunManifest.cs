using GotEval.Contracts.Demand;
using GotEval.Contracts.Grains;

namespace GotEval.Contracts.Runs;

/// <summary>The work of a run. It never changes once written.</summary>
/// <param name="Costs">The name of the stored geography.</param>
/// <param name="Shards">In key order, with no overlap.</param>
/// <param name="Periods">Every period of the input, in stored order.</param>
/// <param name="Series">Every model and horizon, in order.</param>
/// <param name="OnlyProduct">The product, when there is just one.</param>
internal sealed record RunManifest(
    string Costs,
    IReadOnlyList<ShardEntry> Shards,
    IReadOnlyList<Period> Periods,
    IReadOnlyList<Series> Series,
    string? OnlyProduct
)
{
    /// <summary>The indices of the shards that may hold a key from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public IEnumerable<int> ShardsBetween(ProductPeriodKey first, ProductPeriodKey last) =>
        ShardsFrom(first).TakeWhile(index => Shards[index].First.CompareTo(last) <= 0);

    public IEnumerable<int> ShardsOf(Period period) =>
        ShardsFrom(new ProductPeriodKey(period, ""))
            .TakeWhile(index => string.CompareOrdinal(Shards[index].First.Period.Label, period.Label) <= 0);

    /// <summary>The indices of the shards that may hold the selected cells, ascending.</summary>
    public IEnumerable<int> ShardsOf(CellSelection selection) =>
        (selection.Periods.Length > 0 ? selection.Periods : Periods)
            .SelectMany(period =>
                selection.Products.Length == 0
                    ? ShardsOf(period)
                    : selection.Products.Select(product => new ProductPeriodKey(period, product)).SelectMany(key => ShardsBetween(key, key))
            )
            .Distinct()
            .Order();

    public ShardJob JobFor(int shard, RunInfo run) => new(run.Id, Shards[shard], Costs, run.Settings);

    private IEnumerable<int> ShardsFrom(ProductPeriodKey key)
    {
        var (low, high) = (0, Shards.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Shards[middle].Last.CompareTo(key) < 0 ? (middle + 1, high) : (low, middle);
        }

        return Enumerable.Range(low, Shards.Count - low);
    }
}

/// <summary>A stored batch of consecutive products and periods.</summary>
/// <param name="Input">The name of its blob, which is the hash of its content.</param>
/// <param name="First">Its first key.</param>
/// <param name="Last">Its last key.</param>
/// <param name="Cells">The cells in it.</param>
/// <param name="ActualsWithoutForecast">Its products and periods that make no cell.</param>
[GenerateSerializer, Immutable]
internal sealed record ShardEntry(string Input, ProductPeriodKey First, ProductPeriodKey Last, int Cells, int ActualsWithoutForecast)
{
    /// <summary>Results of an earlier run over the same keys, from which unchanged cells are taken.</summary>
    [Id(0)]
    public string[] Donors { get; init; } = [];

    /// <summary>Cells in this shard to solve even though they are unchanged.</summary>
    [Id(1)]
    public CellSelection? SolveAgain { get; init; }
}
