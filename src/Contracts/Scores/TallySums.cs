namespace GotEval.Contracts.Scores;

/// <summary>What some cells add up to, before it is turned into an <see cref="Aggregate"/>.</summary>
/// <param name="Statuses">The number of cells with each status.</param>
/// <param name="Amounts">Each rollup's sum, in the order of the run's measures.</param>
/// <param name="Weights">Each rollup's weight, in the same order.</param>
/// <param name="Samples">Each figure whose spread is wanted, for every scored cell.</param>
[GenerateSerializer, Immutable]
internal sealed record TallySums(long[] Statuses, double[] Amounts, double[] Weights, List<double>[] Samples);
