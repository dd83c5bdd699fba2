using GotEval.Contracts;

namespace GotEval.Silo.Api.Responses;

/// <summary>The answer to which model is better.</summary>
/// <param name="Run">The run.</param>
/// <param name="Finding">The sentence that the terminal and the report give.</param>
/// <param name="Best">The model that ranks first. Null when the models cannot be ranked.</param>
/// <param name="IsClear">Whether it is called better than every other model that has a score.</param>
/// <param name="Warnings">What could make the verdict mislead. Empty for clean data.</param>
internal sealed record VerdictBody(RunId Run, string Finding, string? Best, bool IsClear, IReadOnlyList<string> Warnings);
