using GotEval.Solvers;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace GotEval.Benchmarks;

/// <summary>How far each solver's distance is from the linear optimum as λ grows, on the three synthetic problems.</summary>
internal static class DifferenceByLambda
{
    /// <summary>A logarithmic axis has no zero, so smaller differences are drawn here.</summary>
    private const double Floor = 1e-10;

    private static readonly double[] Lambdas = [1, 5, 10, 50, 100, 1000, 10_000];

    public static void Run(Figure figure)
    {
        (string Name, Workload Workload)[] problems =
        [
            ("gaussians", PaperProblems.Gaussians()),
            ("uniform", PaperProblems.Uniform()),
            ("logit-normal", PaperProblems.LogitNormal()),
        ];
        var results = (
            from problem in problems
            from solver in TransportSolvers.Names.Reverse().Select(TransportSolvers.Create)
            where solver.Objective != Objective.Linear
            from lambda in Lambdas
            select new Result(problem.Name, solver.Name, lambda, solver.Solve(problem.Workload.Problem(problem.Workload.Cells[0], lambda)))
        ).ToList();

        figure.WriteTable(
            "problem,solver,lambda,status,iterations,distance,relative_difference,gap",
            results.Select(result =>
                $"{result.Problem},{result.Solver},{result.Lambda},{result.Solution.Status},{result.Solution.Iterations},"
                + $"{result.Solution.Distance:g10},{result.Difference:g4},{result.Solution.Gap:g2}"
            )
        );
        var panels = results.GroupBy(result => result.Problem).Select(Panel).ToList();
        panels[0]
            .Legends.Add(
                new Legend
                {
                    LegendPosition = LegendPosition.BottomLeft,
                    LegendFontSize = 9,
                    LegendLineSpacing = 7,
                    LegendPadding = 14,
                    LegendMargin = -6,
                }
            );
        figure.WritePicture(panels, perRow: 3, width: 420, height: 340);
    }

    private static PlotModel Panel(IGrouping<string, Result> problem)
    {
        var panel = Figure.Panel(problem.Key);
        panel.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Bottom,
                Title = "λ",
                Minimum = 0.7,
                Maximum = 15_000,
            }
        );
        panel.Axes.Add(
            new LogarithmicAxis
            {
                Position = AxisPosition.Left,
                Title = "relative difference from the LP",
                Minimum = Floor / 3,
                Maximum = 100,
                StringFormat = "0e0",
            }
        );

        // The Gini solvers coincide, so each one's markers are smaller than those beneath them.
        foreach (var (layer, solver) in problem.GroupBy(result => result.Solver).Index())
        {
            var colour = Figure.ColourOf(solver.Key);
            var points = solver.Select(result => new DataPoint(result.Lambda, Math.Max(Floor, result.Difference)));
            panel.Series.Add(
                new LineSeries
                {
                    // The legend clips its longest title, which browsers draw wider than it was measured.
                    Title = solver.Key.PadRight(solver.Key.Length + 8, '\u00a0'),
                    Color = colour,
                    MarkerFill = colour,
                    MarkerType = MarkerType.Circle,
                    MarkerSize = layer == 0 ? 3 : 8 - (1.5 * layer),
                    ItemsSource = points,
                }
            );
        }

        return panel;
    }

    private sealed record Result(string Problem, string Solver, double Lambda, Solution Solution)
    {
        public double Difference => (Solution.Distance / Solution.Emd) - 1;
    }
}
