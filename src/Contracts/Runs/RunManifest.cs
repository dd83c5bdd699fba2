using GotEval.Contracts.Demand;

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
    /// <summary>The name of the stored product table, if the run has one.</summary>
    public string? Products { get; init; }

    /// <summary>Null unless the run feeds a scorecard.</summary>
    public RunFeed? Feed { get; init; }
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

    /// <summary>Its periods in which a product with no actuals sold nothing. Other shards may hold the actuals that show it.</summary>
    [Id(2)]
    public Period[]? UnsoldIn { get; init; }
}
