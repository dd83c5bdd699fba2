namespace GotEval.Contracts.Demand;

/// <summary>Where the rows of one unpooled period go in their pool.</summary>
/// <param name="Pool">The pool's label.</param>
/// <param name="Horizon">Their horizon, which a pool may count in its own span.</param>
/// <param name="Part">Tells the periods within the pool apart, and orders them.</param>
/// <param name="Step">Their step, where demand keeps its own period. Otherwise zero.</param>
/// <param name="LeastParts">How many periods a locale needs rows for, or its sum is unknown.</param>
/// <param name="IsLeftOut">Whether the other side has nothing for them so far.</param>
internal sealed record PoolPlace(Period Pool, string Horizon, long Part, int Step, int LeastParts, bool IsLeftOut);
