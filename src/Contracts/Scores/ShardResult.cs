namespace GotEval.Contracts.Scores;

/// <summary>Some cells' scores, with each one's plan in its stored form.</summary>
[GenerateSerializer, Immutable]
internal sealed record SolvedCells(ScoreTable Scores, ReadOnlyMemory<byte>[] Plans);

/// <summary>All that is stored for a shard.</summary>
/// <param name="Cells">The cells, in the order of its input.</param>
/// <param name="Fingerprints">For each, a hash of all that decided its result. A later run reuses it when the hash is the same.</param>
/// <param name="Sales">Where its products sold in each period.</param>
/// <param name="Flows">The sums of its plans, where those spare a reader much work.</param>
internal sealed record ShardResult(SolvedCells Cells, UInt128[] Fingerprints, PeriodSales[] Sales, FlowSums[]? Flows);
