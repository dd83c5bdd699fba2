namespace GotEval.Input;

/// <summary>One observed demand, for submission from memory.</summary>
/// <param name="Product">The product's id.</param>
/// <param name="Period">A date such as <c>2025-01-11</c>, or any label.</param>
/// <param name="Locale">The locale's id.</param>
/// <param name="Actual">The demand seen, or NaN when it is unknown.</param>
public readonly record struct ActualRow(string Product, string Period, string Locale, double Actual);
