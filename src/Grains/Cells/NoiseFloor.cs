using System.IO.Hashing;
using System.Text;
using GotEval.Contracts;
using GotEval.Solvers;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace GotEval.Grains.Cells;

/// <summary>What a forecast would score if it were the true distribution and only sampling made the actuals differ.</summary>
internal static class NoiseFloor
{
    /// <summary>The mean distance to multinomial draws of the actual total, rounded to whole units. The cell's key is the seed.</summary>
    /// <returns>Null unless every draw was solved to optimality.</returns>
    public static double? Of(CellKey key, CellDemand demand, int draws, Func<double[], Solution> solveAgainst)
    {
        var seed = XxHash32.HashToUInt32(Encoding.UTF8.GetBytes($"{key.Series.Model}\0{key.Series.Horizon}\0{key.Product}\0{key.Period}"));
        var random = new Xoshiro256StarStar((int)seed, threadSafe: false);
        var drawn = new double[demand.Forecast.Length];
        var sum = 0.0;
        for (var draw = 0; draw < draws; draw++)
        {
            DrawMultinomial(random, Math.Max(1, Math.Round(demand.ActualTotal)), demand.Forecast, drawn);
            var solution = solveAgainst(drawn);
            if (solution.Status != SolveStatus.Optimal)
            {
                return null;
            }

            sum += solution.Distance;
        }

        return sum / draws;
    }

    /// <summary>
    /// From the last locale down, each takes a binomial part of the units left, so the weight left is a plain prefix sum.
    /// </summary>
    internal static void DrawMultinomial(Random random, double units, ReadOnlySpan<double> weights, Span<double> counts)
    {
        var prefix = 0.0;
        for (var locale = 0; locale < weights.Length; locale++)
        {
            counts[locale] = prefix += weights[locale];
        }

        for (var locale = weights.Length - 1; locale >= 0; locale--)
        {
            counts[locale] = weights[locale] > 0 ? DrawBinomial(random, units, weights[locale] / counts[locale]) : 0;
            units -= counts[locale];
        }
    }

    /// <summary>Halves the trials at their median, which has a beta distribution. MathNet's own sampler is linear in the trials.</summary>
    private static double DrawBinomial(Random random, double trials, double chance)
    {
        var successes = 0.0;
        while (trials > 16 && chance is > 0 and < 1)
        {
            var rank = Math.Ceiling(trials / 2);
            var median = Beta.Sample(random, rank, trials - rank + 1);
            (successes, trials, chance) =
                median <= chance
                    ? (successes + rank, trials - rank, (chance - median) / (1 - median))
                    : (successes, rank - 1, chance / median);
        }

        return successes
            + (
                chance >= 1 ? trials
                : chance > 0 ? Binomial.Sample(random, chance, (int)trials)
                : 0
            );
    }
}
