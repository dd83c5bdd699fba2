using System.Globalization;
using MathNet.Numerics.Distributions;

namespace GotEval.Reports.Tests;

/// <summary>Tries to fool the verdict. GOTEVAL_TRIALS raises the number of simulated histories, for the table in the manual.</summary>
public sealed class CheatTests(ITestOutputHelper output)
{
    /// <summary>A 95% interval lies wholly on one given side of the truth this often.</summary>
    private const double ErrorRate = 0.025;

    private static readonly int Trials = int.Parse(
        Environment.GetEnvironmentVariable("GOTEVAL_TRIALS") ?? "8",
        CultureInfo.InvariantCulture
    );

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(100)]
    [InlineData(10_000)]
    [InlineData(1, "packs")]
    [InlineData(3, "mixed packs")]
    [InlineData(1, "whole money")]
    [InlineData(3, "money")]
    [InlineData(10, "whole money")]
    public void No_cheat_is_called_better_than_the_truth_and_a_plainly_worse_model_is_called_worse(int sales, string unit = "units")
    {
        var random = new Random(sales);
        var rows = Enumerable
            .Range(0, 2 * Trials)
            .Select(trial => new History(random, isClustered: trial % 2 == 1, sales, Market.SizeIn(unit)))
            .SelectMany(history => history.Judge(Cheats.All.ToDictionary(cheat => cheat.Key, cheat => cheat.Value(history))))
            .ToLookup(row => row.Model);

        foreach (var cheat in rows.OrderBy(cheat => cheat.Key, StringComparer.Ordinal))
        {
            output.WriteLine(
                $"{sales} in {unit}, {cheat.Key}: by GOT's interval alone {Rate(row => row.Score.High < 0)}, "
                    + $"better {Rate(row => row.Verdict == Verdict.Better)}, "
                    + $"better by energy {Rate(row => row.EnergyVerdict == Verdict.Better)}, "
                    + $"worse {Rate(row => row.Verdict == Verdict.Worse)}"
            );

            string Rate(Func<ModelComparison, bool> holds) => $"{(double)cheat.Count(holds) / cheat.Count():P1}";
        }

        // The most that the error rate itself would give, but for once in a thousand times.
        var allowed = Enumerable.Range(0, 2 * Trials).First(count => Binomial.CDF(ErrorRate, 2 * Trials, count) >= 0.999);
        Assert.All(rows, cheat =>
            Assert.InRange(cheat.Count(row => row.Verdict == Verdict.Better || row.EnergyVerdict == Verdict.Better), 0, allowed)
        );
        Assert.InRange(rows[Cheats.PlainlyWorse].Count(row => row.Verdict == Verdict.Worse), 0.9 * 2 * Trials, 2 * Trials);
        if (sales == 1)
        {
            // Or the simulation would pass without ever having put the verdict to the test.
            Assert.InRange(rows["pulled a little"].Count(row => row.Score.High < 0), allowed + 1, 2 * Trials);
        }
    }
}
