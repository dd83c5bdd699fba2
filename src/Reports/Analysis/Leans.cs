using GotEval.Contracts.Scores;
using GotEval.Scoring.Comparing;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GotEval.Reports.Analysis;

/// <summary>Tells which locales are forecast too high or too low again and again, which a planner can correct.</summary>
internal static class Leans
{
    /// <summary>A net error under this share of a locale's demand is not worth correcting.</summary>
    private const double LeastShare = 0.01;

    /// <summary>A few sales can fall alike by luck, and then show no scatter.</summary>
    private const double FewestSales = 3.5;

    private const int LargestLocales = 50;

    /// <param name="sums">The plans.</param>
    /// <param name="overlap">How many of them rest on the same actuals, and so count as one.</param>
    public static Lean[] Of(FlowSums sums, double overlap)
    {
        // The products of one period share its weather, so periods are the better witnesses where there are enough.
        var scatter = sums.ByPeriod is { } periods && periods.Count >= BlockBootstrap.EnoughPeriods * overlap ? periods : sums.ByCell;
        var demand = sums.Locales.Sum(locale => locale.Actual);

        // A few heavy cells among many light ones tell no more than a few: this is Kish's effective sample size.
        var count = demand * demand / scatter.DemandSquares / overlap;
        var inUse = sums.Locales.Where(locale => SizeOf(locale) > 0).ToList();
        if (count is not (>= 2 and < double.PositiveInfinity) || inUse.Count == 0)
        {
            return new Lean[sums.Locales.Length];
        }

        var level = 1 - (Excess.FalseAlarms / 2 / inUse.Count);
        var normal = Normal.InvCDF(0, 1, level);

        // Shares add up to one, so too much in one locale is a little too little in all the others. That is no lean of theirs.
        var drift = inUse.OrderByDescending(SizeOf).Take(LargestLocales).Select(locale => NetOf(locale) / SizeOf(locale)).Median();
        return [.. sums.Locales.Select(LeanOf)];

        Lean LeanOf(LocaleSums locale, int index)
        {
            var (net, beyondDrift) = (NetOf(locale), NetOf(locale) - (drift * SizeOf(locale)));
            var error = Math.Sqrt(overlap * scatter.AroundShare(index, net / demand) * count / (count - 1));

            // Sales that fell short by chance also scatter less than they would have at the level of the forecast.
            error *= net > 0 && locale.Actual > 0 ? Math.Sqrt(Math.Min(4, 1 + (net / locale.Actual))) : 1;
            var least = Math.Max(LeastShare * SizeOf(locale), FewestSales * overlap * SaleSizeAt(locale));

            // A small locale that has yet to sell shows a steady surplus, and none of the scatter that its sales will bring.
            return IsBeyond(Math.Min(net, beyondDrift), Math.Max(least, normal * Math.Sqrt(overlap * locale.Unseen))) ? Lean.Surplus
                : IsBeyond(-Math.Max(net, beyondDrift), least) ? Lean.Deficit
                : Lean.None;

            bool IsBeyond(double amount, double reach) =>
                amount > reach && amount > normal * error && (error == 0 || StudentT.CDF(0, 1, count - 1, amount / error) > level);
        }
    }

    public static double SaleSizeAt(LocaleSums locale) => locale.SaleSizes / (2 * SizeOf(locale));

    private static double NetOf(LocaleSums locale) => locale.Surplus - locale.Deficit;

    /// <summary>The mean of its forecast and its actual demand.</summary>
    private static double SizeOf(LocaleSums locale) => locale.Actual + (NetOf(locale) / 2);
}

internal enum Lean
{
    Deficit = -1,
    None = 0,
    Surplus = 1,
}
