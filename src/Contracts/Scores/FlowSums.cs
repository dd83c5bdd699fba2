namespace GotEval.Contracts.Scores;

/// <summary>What some plans of one series add up to, in units of their actuals.</summary>
/// <param name="Series">The model and horizon.</param>
/// <param name="Surplus">For each locale, the units forecast there that were wanted elsewhere.</param>
/// <param name="Deficit">For each locale, the reverse.</param>
/// <param name="Lanes">The lanes in use, ascending, each numbered destination × locales + origin.</param>
/// <param name="Units">What each of them carries.</param>
internal sealed record FlowSums(Series Series, double[] Surplus, double[] Deficit, int[] Lanes, double[] Units);
