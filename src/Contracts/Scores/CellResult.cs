namespace GotEval.Contracts.Scores;

/// <summary>A cell's score with its plan.</summary>
/// <param name="Score">The score.</param>
/// <param name="Fingerprint">A hash of all that decided the result. A later run reuses it when the hash is the same.</param>
/// <param name="Plan">The plan; empty where there is none.</param>
[GenerateSerializer, Immutable]
internal sealed record CellResult(CellScore Score, UInt128 Fingerprint, PackedPlan Plan);
