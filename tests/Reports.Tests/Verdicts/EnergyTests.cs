using GotEval.Contracts.Demand;
using GotEval.Scoring.Demand;
using GotEval.Solvers;
using MathNet.Numerics.LinearAlgebra;
using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

public sealed class EnergyTests(Studio studio)
{
    private const string Forecasts = "m,0,all,1,a,4\nm,0,half,1,a,3\nm,0,half,1,b,1\n";
    private const string Actuals = "all,1,b,9\nhalf,1,a,1\nhalf,1,b,3\n";

    public static TheoryData<string> Solvers => [.. TransportSolvers.Names];

    [Theory]
    [MemberData(nameof(Solvers))]
    public async Task Every_solver_gives_the_same_energy(string solver)
    {
        var results = await studio.ScoreAsync(Forecasts, Actuals, settings: new() { Solver = solver, Tolerance = 1e-3 });

        Assert.Equal([100, 25], (await results.ReadSortedScoresAsync()).Select(cell => cell.Energy));
        Assert.Equal(((100 * 9) + (25 * 4)) / 13.0, results.Models[0].EnergyWeighted);
    }

    [Fact]
    public async Task It_ignores_the_cost_power()
    {
        var input = studio.Bench.Input("p,1,a,3\np,1,b,1\n", "p,1,a,1\np,1,b,3\n") with { Options = new() { CostPower = 2 } };

        var cell = Assert.Single(await (await studio.Bench.ScoreAsync(input)).ReadSortedScoresAsync());

        Assert.Equal((5000, 25), (Math.Round(cell.Got!.Value, 6), cell.Energy));
    }

    [Theory]
    [InlineData(null, 2)]
    [InlineData(null, 12)]
    [InlineData(5000.0, 12)]
    public async Task A_cost_table_is_made_symmetric_and_repaired(double? costScale, int size)
    {
        var random = new Random(size);
        var costs = Matrix<double>.Build.Dense(size, size, (i, j) => i == j ? 0
            : (i + (2 * j)) % 7 == 3 ? double.PositiveInfinity
            : random.Next(1, 900));
        var (forecast, actual) = (
            Vector<double>.Build.Dense(size, _ => random.Next(5, 9)),
            Vector<double>.Build.Dense(size, _ => random.Next(5, 9))
        );
        var lanes = costs
            .EnumerateIndexed()
            .Select(lane => (From: lane.Item1, To: lane.Item2, Cost: double.IsFinite(lane.Item3) ? $"{lane.Item3}" : "inf"));

        var results = await studio.ScoreAsync(
            Lines(forecast.Index(), row => $"m,0,p,1,l{row.Index:00},{row.Item}"),
            Lines(actual.Index(), row => $"p,1,l{row.Index:00},{row.Item}"),
            "from,to,cost\n" + Lines(lanes, lane => $"l{lane.From:00},l{lane.To:00},{lane.Cost}"),
            new() { CostScale = costScale }
        );

        var finite = costs.Map(cost => double.IsFinite(cost) ? cost : results.Info.CostScale!.Value);
        var centring = Matrix<double>.Build.DenseIdentity(size) - (1.0 / size);
        var parts = (-0.25 * centring * (finite + finite.Transpose()) * centring).Evd(Symmetricity.Symmetric);
        var along = parts.EigenVectors.TransposeThisAndMultiply((forecast / forecast.Sum()) - (actual / actual.Sum()));
        Assert.Equal(size > 2, parts.EigenValues[0].Real < -1);
        Assert.Equal(
            along.Zip(parts.EigenValues, (part, value) => part * part * Math.Max(0, value.Real)).Sum(),
            results.Models[0].EnergyWeighted!.Value,
            1e-9
        );
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(3, false)]
    public void A_large_table_has_energy_unless_it_needs_repair(double power, bool hasEnergy)
    {
        const int Size = EnergyDistances.MostRepaired + 1;
        var geography = new Geography(GeographyKind.CostTable, [.. Enumerable.Range(0, Size).Select(index => new Locale($"{index}"))])
        {
            GivenCosts = Enumerable
                .Range(0, Size * Size)
                .Select(entry => Math.Pow(Math.Abs((entry / Size) - (entry % Size)), power))
                .ToArray(),
        };

        var distances = EnergyDistances.Of(new RunCosts(geography), null);

        Assert.Equal(hasEnergy ? 700 : null, distances is null ? (double?)null : Math.Round(distances[3, 703], 9));
    }
}
