using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GotEval.Scoring;

/// <summary>Tells whether a night's figure is higher than the nights before it can explain, weekly pattern included.</summary>
/// <remarks>
/// Figures are compared as logarithms, against two prediction intervals from Student's t. One has a level for each day of the
/// week. The other has one level for the last two weeks, which serves while there are few nights and soon after a lasting change.
/// </remarks>
internal static class Usual
{
    /// <summary>How many nights are looked at.</summary>
    public const int Memory = 42;

    private const int Recent = 14;
    private const int FewestDegrees = 2;

    /// <summary>With many products the noise is tiny, and a rise that is merely certain is not yet worth waking anyone for.</summary>
    private static readonly double LeastRise = Math.Log(1.25);

    /// <summary>A day of the week that has not been seen may be a bad one every week.</summary>
    private static readonly double LeastRiseOnNewDay = Math.Log(3);

    private static readonly double LeastOutlier = Math.Log(1.5);

    /// <summary>The usual level, if a figure is above it by more than chance.</summary>
    /// <param name="now">The figure.</param>
    /// <param name="past">The figures before it, oldest first.</param>
    /// <param name="chance">How often a steady figure may be taken for a high one.</param>
    /// <param name="leastRise">The least rise that counts on any day, as a logarithm, for a figure with no weekly pattern to wait for.</param>
    public static double? LevelExceededBy(Reading now, IReadOnlyList<Reading> past, double chance, double? leastRise = null)
    {
        var kept = WithoutOutliers([.. past.TakeLast(Memory)], now.Day);
        var recent = kept.TakeLast(Recent).ToList();
        return Exceeded(kept, reading => reading.Day) ?? Exceeded(recent, _ => 0);

        double? Exceeded(List<Reading> readings, Func<Reading, int> classOf)
        {
            var classes = readings.ToLookup(classOf, reading => reading.Log);
            var (peers, degrees) = (classes[classOf(now)].ToList(), readings.Count - classes.Count);
            if (peers.Count == 0 || degrees < FewestDegrees)
            {
                return null;
            }

            var variance = classes.Sum(logs => logs.Count() * logs.PopulationVariance()) / degrees;
            var reach = StudentT.InvCDF(0, 1, degrees, 1 - (chance / 2)) * Math.Sqrt(variance * (1 + (1.0 / peers.Count)));
            var sameDay = readings.Where(reading => reading.Day == now.Day).Select(reading => reading.Log).ToList();
            var (level, least) = sameDay.Count > 0 ? (sameDay.Average(), LeastRise) : (peers.Average(), LeastRiseOnNewDay);
            return now.Log - peers.Average() > reach && now.Log - level > (leastRise ?? least) ? level : null;
        }
    }

    /// <summary>A few bad nights must not hide the next. Many are a new level, and stay.</summary>
    private static List<Reading> WithoutOutliers(List<Reading> past, int today)
    {
        const int FewestForMedian = 3;
        const double DeviationsOut = 8;
        if (past.Count <= FewestForMedian)
        {
            return past;
        }

        var (days, overall) = (past.ToLookup(reading => reading.Day, reading => reading.Log), past.Select(one => one.Log).Median());
        var deviations = past.ConvertAll(reading => Math.Abs(reading.Log - CentreOf(reading)));
        var limit = Math.Max(LeastOutlier, DeviationsOut * deviations.Where(deviation => deviation > 0).DefaultIfEmpty().Median());
        var alike = deviations.Count(deviation => deviation == 0) > past.Count * 3 / 4;
        var outliers = Enumerable
            .Range(0, past.Count)
            .Where(night => deviations[night] > (alike ? LeastOutlier : limit))
            .OrderByDescending(night => deviations[night])
            .Take(1 + (past.Count / 10))
            .ToHashSet();
        return [.. past.Where((_, night) => !outliers.Contains(night))];

        // With one or two nights of a day, a pattern cannot be told from a fault. Then a night is odd only if it is like nothing else.
        double CentreOf(Reading reading) =>
            days[reading.Day].ToList() switch
            {
                { Count: >= FewestForMedian } logs => logs.Median(),
                [_] when reading.Day == today => reading.Log,
                [var a, var b] when Math.Abs(a - b) < Math.Abs(reading.Log - overall) / 2 => (a + b) / 2,
                _ => overall,
            };
    }
}

/// <summary>The logarithm of one night's figure, and which day of the pattern that night is.</summary>
internal readonly record struct Reading(double Log, int Day);
