namespace GotEval.Contracts.Demand;

/// <summary>The rows of one forecast or one actual, as the user gave them: NaN is unknown, and negatives are not yet clipped.</summary>
/// <param name="Locales">Indices into the geography's locales, ascending. A locale with no row is absent.</param>
/// <param name="Values">The value at each of those locales.</param>
internal sealed record LocaleValues(ushort[] Locales, double[] Values);
