using GotEval.Contracts.Demand;

namespace GotEval.Contracts.Runs;

/// <summary>The cells of some products in some periods. An empty list stands for all.</summary>
[GenerateSerializer, Immutable]
internal sealed record CellSelection(string[] Products, Period[] Periods)
{
    public bool Contains(ProductPeriodKey key) =>
        (Products.Length == 0 || Products.Contains(key.Product)) && (Periods.Length == 0 || Periods.Contains(key.Period));
}
