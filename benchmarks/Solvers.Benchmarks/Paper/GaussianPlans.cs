using GotEval.Solvers;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GotEval.Benchmarks;

/// <summary>The plans between two Gaussians: linear, and with each regulariser at each λ.</summary>
internal static class GaussianPlans
{
    /// <summary>Smaller shares do not show in the picture, and would make the entropic plans' table enormous.</summary>
    private const double Visible = 1e-5;

    private static readonly double[] Lambdas = [1, 5, 10, 50, 1000];

    public static void Run(Figure figure)
    {
        var workload = PaperProblems.Gaussians();
        var linear = Solve("LP", "exact", double.NaN);
        var entropy = Lambdas.Select(lambda => Solve("Entropy", "sinkhorn", lambda)).ToList();
        var gini = Lambdas.Select(lambda => Solve("Gini", TransportSolvers.Default, lambda)).ToList();
        Result[] all = [linear, .. entropy, .. gini];

        figure.WriteTable(
            "regulariser,lambda,status,distance,relative_difference,lanes,plan_l1_from_lp",
            all.Select(result =>
            {
                var (solution, apart) = (
                    result.Solution,
                    (result.Solution.Plan.ToMatrix() - linear.Solution.Plan.ToMatrix()).RowAbsoluteSums().Sum()
                );
                return $"{result.Key},{solution.Status},{solution.Distance:g10},"
                    + $"{(solution.Distance / solution.Emd) - 1:g4},{solution.Plan.Count},{apart:g4}";
            })
        );
        figure.WriteTable("regulariser,lambda,from,to,share", all.SelectMany(Lanes), "-lanes");
        figure.WritePicture(
            [Marginals(workload.Problem(workload.Cells[0], 1)), .. entropy.Select(HeatMap), HeatMap(linear), .. gini.Select(HeatMap)],
            perRow: 6,
            width: 200,
            height: 220
        );

        Result Solve(string regulariser, string solver, double lambda) =>
            new(
                regulariser,
                lambda,
                TransportSolvers.Create(solver).Solve(workload.Problem(workload.Cells[0], double.IsNaN(lambda) ? 1 : lambda))
            );
    }

    private static IEnumerable<string> Lanes(Result result) =>
        result
            .Solution.Plan.ToMatrix()
            .EnumerateIndexed()
            .Where(lane => lane.Item3 >= Visible)
            .Select(lane => $"{result.Key},{lane.Item1},{lane.Item2},{lane.Item3:g3}");

    private static PlotModel Marginals(TransportProblem problem)
    {
        var panel = Figure.Panel("Source and target");
        panel.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = "bin",
                MajorStep = 25,
            }
        );
        panel.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Minimum = 0,
                MaximumPadding = 0.05,
            }
        );
        foreach (
            var (shares, colour) in new[]
            {
                (problem.Source.ToArray(), OxyColors.RoyalBlue),
                (problem.Target.ToArray(), OxyColors.Firebrick),
            }
        )
        {
            panel.Series.Add(new LineSeries { Color = colour, ItemsSource = shares.Select((share, bin) => new DataPoint(bin, share)) });
        }

        return panel;
    }

    private static PlotModel HeatMap(Result result)
    {
        var panel = Figure.Panel(double.IsNaN(result.Lambda) ? result.Regulariser : $"{result.Regulariser}, λ = {result.Lambda}");
        var shares = result.Solution.Plan.ToMatrix().Transpose().SubMatrix(0, 100, 0, 40).PointwiseSqrt();
        panel.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = "target bin",
                MajorStep = 25,
            }
        );
        panel.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Title = "source bin",
                MajorStep = 10,
            }
        );
        panel.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.None,
                Palette = OxyPalette.Interpolate(64, OxyColors.White, OxyColors.SteelBlue, OxyColors.Black),
            }
        );
        panel.Series.Add(
            new HeatMapSeries
            {
                X0 = 0,
                X1 = 99,
                Y0 = 0,
                Y1 = 39,
                Data = shares.ToArray(),
                Interpolate = false,
            }
        );
        return panel;
    }

    private sealed record Result(string Regulariser, double Lambda, Solution Solution)
    {
        public string Key => double.IsNaN(Lambda) ? $"{Regulariser}," : $"{Regulariser},{Lambda}";
    }
}
