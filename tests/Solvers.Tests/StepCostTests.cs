namespace GotEval.Solvers.Tests;

/// <summary>A table over steps is never written out, so each solution is audited against one that is, from the definition.</summary>
public sealed class StepCostTests
{
    public static TheoryData<string> FamilyNames => [.. Families.Names];

    [Theory]
    [MemberData(nameof(FamilyNames))]
    public void It_is_optimal_as_on_the_whole_table_on_small_problems(string family)
    {
        var (solver, plain) = (TransportSolvers.Create(), TransportSolvers.Create());
        for (var seed = 0; seed < OptimalityTests.Cases; seed++)
        {
            var (stepped, whole) = Make(family, seed);

            var (solution, expected) = (solver.Solve(stepped), plain.Solve(whole));

            Assert.True(expected.Status == solution.Status, $"Seed {seed} is {solution.Status}");
            if (expected.Status == SolveStatus.Optimal)
            {
                Assert.Empty(new Audit(whole, solution).PlanFaults(Objective.Gini).Select(fault => $"Seed {seed}: {fault}"));
                Assert.Equal(expected.Distance, solution.Distance, 2 * Audit.Allowed(whole, expected.Distance));
                Assert.Equal(expected.Emd, solution.Emd, Audit.Allowed(whole, expected.Emd));
            }
        }
    }

    [Theory]
    [InlineData("exact", null)]
    [InlineData("qp", null)]
    [InlineData("frank-wolfe", 5)]
    [InlineData("mirror-descent", 1)]
    public void Other_solvers_and_early_stops_report_truly(string name, int? limit)
    {
        var (draw, solver) = (new Draw(seed: 3, maxSize: 14, minSize: 14), TransportSolvers.Create(name));
        var (stepped, whole) = Over(draw.Plane(), steps: 6, early: 0.05, late: 0.2, Days(6, draw.Masses), Days(6, draw.Counts), 50, 1);

        var solution = solver.Solve(stepped, new() { MaxIterations = limit });

        Assert.Equal(limit is null ? SolveStatus.Optimal : SolveStatus.NotConverged, solution.Status);
        Assert.Empty(new Audit(whole, solution).ReportFaults(solver.Objective));
        Assert.Equal(TransportSolvers.Create().Solve(whole).Emd, solution.Emd, 1e-12);
    }

    [Fact]
    public void A_week_of_many_locales_takes_a_fraction_of_the_memory_of_its_table()
    {
        var draw = new Draw(seed: 1, maxSize: 400, minSize: 400);
        var problem = new TransportProblem(draw.Sphere().OverSteps(7, 40, 150), Days(7, draw.Masses), Days(7, draw.Masses));
        var before = GC.GetAllocatedBytesForCurrentThread();

        var solution = TransportSolvers.Create().Solve(problem);

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2800 * 2800 * sizeof(double) / 4);
    }

    private static double[] Days(int steps, Func<double[]> day) => [.. Enumerable.Range(0, steps).SelectMany(_ => day())];

    private static (TransportProblem Stepped, TransportProblem Whole) Make(string family, int seed)
    {
        var (day, random) = (Families.Make(family, seed, maxSize: 24), new Random(seed));
        var (size, steps) = (Math.Min(day.Costs.Rows, day.Costs.Columns), random.Next(2, 9));
        var space = CostMatrix.FromValues(
            size,
            size,
            [.. Enumerable.Range(0, size * size).Select(lane => day.Costs[lane / size, lane % size])]
        );
        var kept = seed % 4 == 0 ? 0.03 : 0.9;
        var (source, target) = (
            Spread(day.Source.ToArray(), seed % 8 == 0 ? kept : 1),
            Spread(day.Target.ToArray(), seed % 8 == 0 ? 1 : kept)
        );
        return Over(space, steps, Charge(), Charge(), source, target, day.Lambda, day.CostScale);

        double Charge() => random.Next(5) == 0 ? 0 : day.CostScale * Math.Pow(10, random.Next(-3, 2));

        double[] Spread(double[] shares, double chance)
        {
            var spread = Days(steps, () =>
                [.. shares.Take(size).Select(share => random.NextDouble() < chance ? share * random.Next(1, 4) : 0)]
            );
            spread[random.Next(spread.Length)] += spread.Sum() > 0 ? 0 : 1;
            return spread;
        }
    }

    private static (TransportProblem Stepped, TransportProblem Whole) Over(
        CostMatrix space,
        int steps,
        double early,
        double late,
        double[] source,
        double[] target,
        double lambda,
        double scale
    )
    {
        double[] lanes =
        [
            .. from forecastDay in Enumerable.Range(0, steps)
            from origin in Enumerable.Range(0, space.Rows)
            from actualDay in Enumerable.Range(0, steps)
            from destination in Enumerable.Range(0, space.Rows)
            select space[origin, destination] + (Math.Abs(actualDay - forecastDay) * (forecastDay < actualDay ? early : late)),
        ];
        return (
            new(space.OverSteps(steps, early, late), source, target, lambda, scale),
            new(CostMatrix.FromValues(source.Length, target.Length, lanes), source, target, lambda, scale)
        );
    }
}
