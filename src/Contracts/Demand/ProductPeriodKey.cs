namespace GotEval.Contracts.Demand;

/// <summary>Names one product in one period: the unit of solving, and of ordering in shards.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct ProductPeriodKey(Period Period, string Product) : IComparable<ProductPeriodKey>
{
    /// <summary>The stored order. It is ordinal, so that a change in how periods are shown cannot break stored runs.</summary>
    public int CompareTo(ProductPeriodKey other) =>
        string.CompareOrdinal(Period.Label, other.Period.Label) is var order and not 0
            ? order
            : string.CompareOrdinal(Product, other.Product);
}
