using GotEval.Contracts;

namespace GotEval.Silo.Api.Responses;

/// <summary>The answer to which model is better.</summary>
/// <param name="Run">The run.</param>
/// <param name="Finding">The sentence that the terminal and the report give.</param>
/// <param name="Best">The model that ranks first. Null when the models cannot be ranked.</param>
/// <param name="IsClear">Whether it is called better than every other model that has a score.</param>
/// <param name="Warnings">What could make the verdict mislead. Empty for clean data.</param>
/// <param name="Horizons">The same answer at each horizon that has scores. Empty when there is only one.</param>
internal sealed record VerdictBody(
    RunId Run,
    string Finding,
    string? Best,
    bool IsClear,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<HorizonVerdict> Horizons
);

/// <summary>Which model is better at one horizon, on the cells that the models share there.</summary>
/// <param name="Horizon">The horizon.</param>
/// <param name="Best">The model that ranks first. Null when the models cannot be ranked.</param>
/// <param name="IsClear">Whether it is called better than every other model that has a score.</param>
internal sealed record HorizonVerdict(string Horizon, string? Best, bool IsClear);
