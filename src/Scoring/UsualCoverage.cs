namespace GotEval.Scoring;

/// <summary>Tells whether a model's scores cover at least a tenth less of a period's demand than usual, beyond chance.</summary>
internal static class UsualCoverage
{
    /// <summary>Keeps the logarithm of a model that is missing altogether finite.</summary>
    private const double Least = 1e-3;

    private const int Lately = 7;

    /// <summary>A hair short of a tenth, so that rounding cannot decide on a loss of exactly one product in ten.</summary>
    private static readonly double LeastFall = -Math.Log(0.9) - 1e-9;

    /// <summary>The usual share, if this one falls short of it.</summary>
    /// <param name="now">The share, and the day of the pattern.</param>
    /// <param name="past">Those before it, oldest first.</param>
    /// <param name="chance">How often a steady share may be taken for a low one.</param>
    /// <param name="isExpected">Whether it is due in every period. One horizon of several may come only on some days.</param>
    public static double? Missed((double Share, int Day) now, IReadOnlyList<(double Share, int Day)> past, double chance, bool isExpected)
    {
        if (Usual.LevelExceededBy(Read(now), [.. past.Select(Read)], chance, LeastFall) is { } level)
        {
            return Math.Exp(-level) is > 2 * Least and var usual ? usual : null;
        }

        // The first nights, and those after an earlier loss, give no sound measure of chance. Half of the least is beyond it anyway.
        var lately = past.TakeLast(Lately).Select(one => one.Share).Order().ToList();
        return isExpected && lately.Count > 0 && lately[lately.Count / 3] is > 0 and var low && now.Share <= low / 2
            ? lately[lately.Count / 2]
            : null;

        static Reading Read((double Share, int Day) one) => new(-Math.Log(Math.Max(one.Share, Least)), one.Day);
    }
}
