namespace GotEval.Input;

/// <summary>One forecast, for submission from memory.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Period">A date such as <c>2025-01-11</c>, or any label.</param>
/// <param name="Locale">The locale's id.</param>
/// <param name="Forecast">The demand expected, or NaN when it is unknown.</param>
/// <param name="Model">The model's name, if there are several.</param>
/// <param name="Horizon">The horizon, if there are several.</param>
public readonly record struct ForecastRow(
    string Product,
    string Period,
    string Locale,
    double Forecast,
    string? Model = null,
    string? Horizon = null
);
