using System.Diagnostics;
using GotEval.Solvers;
using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace GotEval.Benchmarks;

/// <summary>Each solver's time to its default tolerance on uniform problems of growing size, over ten problems a size.</summary>
internal static class TimeBySize
{
    private const int Repeats = 10;

    /// <summary>A solver that needs longer than this for a problem is not tried on larger ones.</summary>
    private const double PatienceSeconds = 0.3;

    private static readonly int[] Sizes = [25, 50, 100, 200, 400, 800];

    public static void Run(Figure figure)
    {
        MathNet.Numerics.Control.UseSingleThread();
        var results = TransportSolvers.Names.SelectMany(Measure).ToList();
        figure.WriteTable(
            "solver,locales,repeats,optimal,mean_seconds,standard_deviation_seconds",
            results.Select(result => $"{result.Solver},{result.Size},{Repeats},{result.Optimal},{result.Mean:g3},{result.Deviation:g3}")
        );

        var panel = Figure.Panel("Uniform problems at λ = 50: mean and standard deviation of ten");
        panel.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Bottom,
                Title = "locales",
                Base = 2,
                Minimum = 22,
                Maximum = 900,
            }
        );
        panel.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Left,
                Title = "seconds",
                StringFormat = "0e0",
                Minimum = 5e-6,
                Maximum = 10,
            }
        );
        panel.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.RightMiddle,
                LegendPadding = 30,
                LegendLineSpacing = 8,
            }
        );
        foreach (var solver in results.GroupBy(result => result.Solver))
        {
            var colour = Figure.ColourOf(solver.Key);
            panel.Series.Add(
                new LineSeries
                {
                    Title = solver.Key,
                    Color = colour,
                    ItemsSource = solver.Select(result => new DataPoint(result.Size, result.Mean)),
                }
            );
            var bars = new ScatterErrorSeries
            {
                ErrorBarColor = colour,
                MarkerFill = colour,
                MarkerType = MarkerType.Circle,
                MarkerSize = 2,
            };

            // OxyPlot takes a bar's whole length, and a logarithmic axis cannot reach zero.
            bars.Points.AddRange(
                solver.Select(result => new ScatterErrorPoint(
                    result.Size,
                    result.Mean,
                    double.NaN,
                    2 * Math.Min(result.Deviation, 0.9 * result.Mean)
                ))
            );
            panel.Series.Add(bars);
        }

        figure.WritePicture([panel], perRow: 1, width: 720, height: 420);
    }

    private static IEnumerable<Result> Measure(string name)
    {
        var solver = TransportSolvers.Create(name);
        foreach (var size in Sizes)
        {
            var runs = Enumerable.Range(1, Repeats).Select(seed => Time(solver, PaperProblems.Uniform(size, seed: seed))).ToArray();
            var (mean, deviation) = runs.Select(run => run.Seconds).MeanStandardDeviation();
            yield return new Result(name, size, runs.Count(run => run.Status == SolveStatus.Optimal), mean, deviation);
            if (mean > PatienceSeconds)
            {
                yield break;
            }
        }
    }

    private static (double Seconds, SolveStatus Status) Time(ITransportSolver solver, Workload workload)
    {
        // A first solve may compile code or grow the workspace, which would swamp the fast solvers' times.
        var problem = workload.Problem(workload.Cells[0], lambda: 50);
        var clock = Stopwatch.StartNew();
        var status = solver.Solve(problem).Status;
        if (clock.Elapsed.TotalSeconds < PatienceSeconds)
        {
            clock.Restart();
            solver.Solve(problem);
        }

        return (clock.Elapsed.TotalSeconds, status);
    }

    private sealed record Result(string Solver, int Size, int Optimal, double Mean, double Deviation);
}
