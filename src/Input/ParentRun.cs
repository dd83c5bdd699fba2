using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Input;

/// <summary>What corrections must know of the run that they correct, so that their keys are spelled as its keys are.</summary>
/// <param name="Geography">Its locales.</param>
/// <param name="Periods">Its periods.</param>
/// <param name="Series">Its models and horizons.</param>
/// <param name="OnlyProduct">Its product, if it has just one.</param>
internal sealed record ParentRun(Geography Geography, IReadOnlyList<Period> Periods, IReadOnlyList<Series> Series, string? OnlyProduct);
