using GotEval.Contracts;

namespace GotEval.Silo.Api.Responses;

/// <summary>The answer to whether a mix of the models is better than any one of them.</summary>
/// <param name="Run">The run.</param>
/// <param name="Objective">What most of the weights were fitted to.</param>
/// <param name="Finding">The sentences that the terminal gives.</param>
/// <param name="AgainstBest">The blend, out of sample, against the model that ranks first. Null when nothing could be scored.</param>
/// <param name="AgainstEqualWeights">The same against the plain mean of the models.</param>
/// <param name="Warnings">What could mislead, and why the objective is not GOT. Empty for clean data.</param>
internal sealed record BlendBody(
    RunId Run,
    BlendObjective Objective,
    string Finding,
    ModelComparison? AgainstBest,
    ModelComparison? AgainstEqualWeights,
    IReadOnlyList<string> Warnings
);
