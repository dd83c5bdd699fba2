namespace GotEval.Contracts.Scores;

/// <summary>Where some products had actuals in one period, from which a locale that did not report can be told.</summary>
/// <param name="Period">The period.</param>
/// <param name="Sold">The units at each locale, or NaN where it has no row. </param>
/// <param name="Expected">How many of the products should have had a row at each locale, by their forecasts.</param>
[GenerateSerializer, Immutable]
internal sealed record PeriodSales(Period Period, float[] Sold, float[] Expected)
{
    /// <summary>The separate sales that the period's cells show for each unit. It comes from the scores, so results do not store it.</summary>
    [Id(0)]
    public double? SalesPerUnit { get; init; }
}
