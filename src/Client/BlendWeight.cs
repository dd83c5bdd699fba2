using GotEval.Contracts;

namespace GotEval.Client;

/// <summary>One model's part in the blend of one horizon and period. It is a row of <c>weights.csv</c>.</summary>
/// <param name="Series">The model and horizon.</param>
/// <param name="Period">The period that is forecast.</param>
/// <param name="Weight">Its part. Those of a horizon and period sum to one.</param>
/// <param name="Objective">What the weights were fitted to. Null where they are equal for want of actuals.</param>
/// <param name="ActualsThrough">The newest period whose actuals were used.</param>
public sealed record BlendWeight(Series Series, Period Period, double Weight, BlendObjective? Objective, Period? ActualsThrough);
