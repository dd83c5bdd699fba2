namespace GotEval.Contracts;

/// <summary>One series' figures over the products of one group, in all periods.</summary>
/// <param name="Group">The products' text in the column that results are grouped by.</param>
/// <param name="Aggregate">The figures.</param>
public sealed record GroupAggregate(string Group, Aggregate Aggregate);
