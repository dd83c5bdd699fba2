using System.IO.Hashing;
using System.Text;
using GotEval.Contracts;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace GotEval.Scoring.Measures;

/// <summary>What a forecast would score if it were the true distribution and only sampling made the actuals differ.</summary>
internal sealed class NoiseFloor : Measure
{
    private const string Name = "got_floor";
    private const int MostDraws = 10_000;

    private static readonly SumRollup Floor = Rollup.WeightedMean(Name) with { Display = new("Noise floor") };
    private static readonly SumRollup Excess = Rollup.WeightedMean("got_excess_weighted", ExcessOf) with { Display = new("Excess") };

    private static readonly Setting Draws = new(
        "--noise-draws",
        "N",
        "Adds got_floor and got_excess: how much of a score is sampling noise. Costs N more solves a cell.",
        settings => settings.NoiseDraws == 0 ? null : settings.NoiseDraws,
        (settings, draws) => settings with { NoiseDraws = (int)draws }
    )
    {
        IsWhole = true,
    };

    public override IReadOnlyList<string> Stored => [Name];

    public override IReadOnlyList<CellColumn> Columns => [CellColumn.Of(Name), new("got_excess", ExcessOf)];

    public override IReadOnlyList<Rollup> Rollups => [Floor, Excess];

    public override IReadOnlyList<Setting> Settings => [Draws];

    public override bool AppliesTo(ScoreSettings settings) => settings.NoiseDraws > 0;

    public override void Check(ScoreSettings settings)
    {
        Draws.Require(settings, draws => draws is >= 0 and <= MostDraws, $"a whole number from 0 to {MostDraws}");
        if (AppliesTo(settings) && settings.Objective != Objective.Gini)
        {
            throw new BadInputException(
                $"--noise-draws measures the floor of got, which '{settings.Solver}' does not compute. Leave out one of the two options."
            );
        }
    }

    public override void FromSolver(SolvedCell cell, Span<double> figures) =>
        figures[0] = cell.Status == CellStatus.Scored ? MeanOfDraws(cell) : double.NaN;

    public override string? Explain(ScoreSettings settings) =>
        AppliesTo(settings) ? "The noise floor is what the forecast would score if it were the true distribution; the excess is the rest."
        : settings.Objective == Objective.Gini
            ? "Where few units sell, chance alone gives a high score: `--noise-draws 20` measures how high."
        : null;

    public override string? Remark(Figures cell, Func<double?, string> distance) =>
        cell[Name] is { } floor ? $", against a noise floor of {distance(floor)}" : null;

    public override KeyValuePair<string, string>? Finding(IReadOnlyList<Aggregate> rows, Func<double?, string> distance)
    {
        if (Floor.Pool(rows) is not { } floor)
        {
            return null;
        }

        var rest =
            Excess.Pool(rows) is var excess && excess > 0.05 * floor
                ? $"The other {distance(excess)} is error that a better forecast might remove."
                : "That accounts for its score, so there is little left to gain.";
        return new(
            "Noise",
            $"Even if this forecast were exactly right, chance in the sales would make it score about {distance(floor)}. {rest}"
        );
    }

    private static double? ExcessOf(Figures cell) => cell[Got.Name] - cell[Name];

    /// <summary>The mean distance to multinomial draws of the actual total, rounded to whole units. The cell's key is the seed.</summary>
    /// <returns>NaN unless every draw was solved to optimality.</returns>
    private static double MeanOfDraws(SolvedCell cell)
    {
        var (key, demand, draws) = (cell.Key, cell.Demand, cell.Settings.NoiseDraws);
        var seed = XxHash32.HashToUInt32(Encoding.UTF8.GetBytes($"{key.Series.Model}\0{key.Series.Horizon}\0{key.Product}\0{key.Period}"));
        var random = new Xoshiro256StarStar((int)seed, threadSafe: false);
        var drawn = new double[demand.Forecast.Length];
        var sum = 0.0;
        for (var draw = 0; draw < draws; draw++)
        {
            DrawMultinomial(random, Math.Max(1, Math.Round(demand.ActualTotal)), demand.Forecast, drawn);
            var solution = cell.SolveAgainst(drawn);
            if (solution.Status != SolveStatus.Optimal)
            {
                return double.NaN;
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
