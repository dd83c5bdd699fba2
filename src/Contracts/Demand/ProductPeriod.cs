namespace GotEval.Contracts.Demand;

/// <summary>All validated demand for one product in one period. Each forecast makes one cell.</summary>
/// <param name="Key">The product and period.</param>
/// <param name="Actuals">Null when the actuals have no rows for it.</param>
/// <param name="Forecasts">
/// In <see cref="Series.Order"/>. Empty for actuals with no forecast, which are kept for forecasts that come late.
/// </param>
internal sealed record ProductPeriod(ProductPeriodKey Key, LocaleValues? Actuals, SeriesForecast[] Forecasts);

/// <summary>One series' forecast within a <see cref="ProductPeriod"/>.</summary>
internal sealed record SeriesForecast(Series Series, LocaleValues Demand);
