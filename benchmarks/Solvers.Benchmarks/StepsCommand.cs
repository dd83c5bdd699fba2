using System.CommandLine;
using System.Diagnostics;
using GotEval.Solvers;
using MathNet.Numerics.Distributions;

namespace GotEval.Benchmarks;

/// <summary>Times one solve over the days of a week, with early and late costs, against solving those days one by one.</summary>
internal sealed class StepsCommand : Command
{
    private const int Days = 7,
        Rounds = 3;

    private readonly Option<int> _locales = new("--locales") { Description = "How many.", DefaultValueFactory = _ => 911 };

    public StepsCommand()
        : base("steps", "Time a week with early and late costs against its days one by one, on one thread.")
    {
        Add(_locales);
        SetAction(parsed => Run(parsed.GetValue(_locales)));
    }

    private static void Run(int locales)
    {
        var random = new Random(1);
        double[] Each(Func<double> draw) => [.. Enumerable.Range(0, locales).Select(_ => draw())];
        var costs = CostMatrix.GreatCircle(Each(() => 26 + (22 * random.NextDouble())), Each(() => -123 + (52 * random.NextDouble())));
        var sizes = Each(() => Math.Exp(3 * random.NextDouble()));
        var solver = TransportSolvers.Create();
        Console.WriteLine("| Units a day | Early, late | The days one by one | The week | Ratio |\n|---|---|---|---|---|");
        foreach (var units in new[] { 5, 100, 100_000 })
        {
            var scale = units / sizes.Sum();
            double[] means = [.. Enumerable.Repeat(sizes, Days).SelectMany(day => day.Select(size => scale * size * Stray()))];
            var (forecast, actual) = (
                Array.ConvertAll(means, mean => mean * Stray()),
                Array.ConvertAll(means, mean => (double)Poisson.Sample(random, mean))
            );
            var days = forecast.Chunk(locales).Zip(actual.Chunk(locales)).Where(day => day.Second.Sum() > 0);
            TransportProblem[] apart = [.. days.Select(day => new TransportProblem(costs, day.First, day.Second))];
            foreach (var (early, late) in new[] { (0, 0), (0, 150), (5, 5), (40, 150), (2000, 2000) })
            {
                TransportProblem[] week = [new(costs.OverSteps(Days, early, late), forecast, actual, costScale: costs.LargestFinite)];
                var rounds = Enumerable.Range(0, Rounds).Select(_ => (Apart: Time(solver, apart), Week: Time(solver, week))).ToList();
                var (one, all) = (rounds.Min(round => round.Apart), rounds.Min(round => round.Week));
                Console.WriteLine($"| {units:N0} | {early}, {late} | {one:0.0#} ms | {all:0.0#} ms | {all / one:0.0}× |");
            }
        }

        double Stray() => 0.7 + (0.6 * random.NextDouble());
    }

    private static double Time(ITransportSolver solver, TransportProblem[] problems)
    {
        var clock = Stopwatch.StartNew();
        return Array.TrueForAll(problems, problem => solver.Solve(problem).Status == SolveStatus.Optimal)
            ? clock.Elapsed.TotalMilliseconds
            : throw new InvalidOperationException("A solve was not proved optimal.");
    }
}
