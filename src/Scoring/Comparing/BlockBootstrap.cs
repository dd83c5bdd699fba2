using GotEval.Contracts;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GotEval.Scoring.Comparing;

/// <summary>A 95% interval on the difference of two weighted scores, from the spread of seeded resamples of whole blocks.</summary>
/// <remarks>
/// Errors persist from one period to the next, so n periods make only about √n blocks. With so few, percentiles of the
/// resamples would cover far too seldom, so their standard deviation is widened by Student's t instead.
/// </remarks>
internal static class BlockBootstrap
{
    /// <summary>The fewest periods, or products, that give an interval.</summary>
    public const int FewestUnits = 5;

    /// <summary>More products than this are dealt into this many blocks.</summary>
    public const int MostProductBlocks = 200;

    /// <summary>With fewer periods, products are resampled if there are more of those.</summary>
    public const int EnoughPeriods = 8;

    private const int FewestPeriodBlocks = 6;
    private const int Resamples = 2000;
    private const double Level = 0.95;
    private const int Seed = 1;

    /// <param name="byPeriod">The pair's sums in each period, in order of time.</param>
    /// <param name="byProduct">Its sums by product, asked for only when periods are few.</param>
    /// <param name="measure">The measure whose difference is wanted.</param>
    /// <returns>Null when there are too few of both.</returns>
    public static Interval? Of(PairSums[] byPeriod, Func<PairSums[]> byProduct, RankMeasure measure = RankMeasure.Got)
    {
        var periods = Array.FindAll(byPeriod, sums => sums.Has(measure));
        if (
            periods.Length < EnoughPeriods
            && Array.FindAll(byProduct(), sums => sums.Has(measure)) is var products
            && products.Length > periods.Length
        )
        {
            return products.Length < FewestUnits ? null : Resample(products, Resampled.Products, measure);
        }

        return periods.Length < FewestUnits ? null : Resample(Blocks(periods, measure), Resampled.Periods, measure);
    }

    /// <summary>Runs of consecutive periods with about equal demand, so that a peak season is not all in one block.</summary>
    private static PairSums[] Blocks(PairSums[] periods, RankMeasure measure)
    {
        var blocks = new PairSums[Math.Max(FewestPeriodBlocks, (int)Math.Sqrt(periods.Length))];
        var (total, before) = (periods.Sum(period => period.Model.DemandFor(measure)), 0.0);
        foreach (var period in periods)
        {
            var middle = (before + (period.Model.DemandFor(measure) / 2)) / total;
            blocks[Math.Clamp((int)(middle * blocks.Length), 0, blocks.Length - 1)] += period;
            before += period.Model.DemandFor(measure);
        }

        return Array.FindAll(blocks, block => block.Has(measure));
    }

    private static Interval? Resample(PairSums[] blocks, Resampled unit, RankMeasure measure)
    {
        var random = new Random(Seed);
        var gaps = Array.ConvertAll(blocks, GapOf);
        var differences = new double[Resamples];
        for (var resample = 0; resample < Resamples; resample++)
        {
            double actual = 0,
                cost = 0;
            for (var block = 0; block < gaps.Length; block++)
            {
                var drawn = gaps[random.Next(gaps.Length)];
                (actual, cost) = (actual + drawn.Actual, cost + drawn.Cost);
            }

            differences[resample] = cost / actual;
        }

        // A few heavy blocks among many light ones tell no more than a few blocks: this is Kish's effective sample size.
        var total = PairSums.Total(blocks);
        var effective = Math.Max(2, 1 / blocks.Sum(block => Math.Pow(block.Model.DemandFor(measure) / total.Model.DemandFor(measure), 2)));
        var error = ArrayStatistics.PopulationStandardDeviation(differences) * Math.Sqrt(effective / (effective - 1));
        if (blocks.Length < 2 || !double.IsFinite(error))
        {
            return null;
        }

        var reach = error * StudentT.InvCDF(0, 1, effective - 1, (1 + Level) / 2);
        return new Interval(total.DifferenceBy(measure) - reach, total.DifferenceBy(measure) + reach, unit, blocks.Length);

        // A block in which nothing sold has errors, and no demand to divide them by.
        (double Actual, double Cost) GapOf(PairSums block) =>
            block.Model.DemandFor(measure) is > 0 and var demand
                ? (demand, block.DifferenceBy(measure) * demand)
                : (0, block.Model.AbsoluteError - block.Rival.AbsoluteError);
    }
}

internal sealed record Interval(double Low, double High, Resampled Resampled, int Blocks);

internal enum Resampled
{
    Periods,
    Products,
}
