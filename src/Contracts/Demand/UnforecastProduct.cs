namespace GotEval.Contracts.Demand;

/// <summary>A product and period that has actuals and no forecast by any model, and so no cell.</summary>
/// <param name="Key">The product and period.</param>
/// <param name="Units">Its actual demand, in the files' own units.</param>
/// <param name="Rows">Its rows whose values are known.</param>
[GenerateSerializer, Immutable]
internal readonly record struct UnforecastProduct(ProductPeriodKey Key, double Units, int Rows);
