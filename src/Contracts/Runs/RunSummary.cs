namespace GotEval.Contracts.Runs;

/// <summary>What a completed run adds to its manifest.</summary>
/// <param name="Results">The name of each shard's result, in the manifest's order.</param>
/// <param name="Periods">The aggregates by series and period, in output order.</param>
/// <param name="Models">The aggregates by series, in output order.</param>
internal sealed record RunSummary(IReadOnlyList<string> Results, IReadOnlyList<Aggregate> Periods, IReadOnlyList<Aggregate> Models);
