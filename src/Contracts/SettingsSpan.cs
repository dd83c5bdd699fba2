namespace GotEval.Contracts;

/// <summary>Consecutive periods of a scorecard that were scored alike.</summary>
/// <param name="First">The first of them.</param>
/// <param name="Last">The last of them.</param>
/// <param name="Settings">How they were scored.</param>
/// <param name="Unit">The unit of their scores.</param>
/// <param name="Differs">What changed since the span before, such as <c>lambda from 50 to 10</c>. Null for the first.</param>
public sealed record SettingsSpan(Period First, Period Last, ScoreSettings Settings, string Unit, string? Differs);
