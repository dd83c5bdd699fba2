using GotEval.Solvers;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GotEval.Benchmarks;

/// <summary>One cell of the US-states sample: the forecast by population, the plan, and the simulated sales.</summary>
internal static class StatesPlan
{
    private static readonly string[] OffTheMap = ["AK", "HI", "PR"];

    public static void Run(Figure figure, string folder)
    {
        var rows = CsvTable.Read(folder, "locales.csv");
        var forecasts = CsvTable.Read(folder, "forecasts.csv").Where(row => row["model"] == "population").ToList();
        var (product, period) = (forecasts[0]["product"], forecasts[0]["period"]);
        var costs = CsvTable.GreatCircles(rows);
        var problem = new TransportProblem(
            costs,
            ByLocale(forecasts, "forecast"),
            ByLocale(CsvTable.Read(folder, "actuals.csv"), "actual")
        );
        var solution = TransportSolvers.Create().Solve(problem);
        State[] states =
        [
            .. rows.Select(row => new State(
                row["locale"],
                new DataPoint(CsvTable.Number(row["longitude"]), CsvTable.Number(row["latitude"]))
            )),
        ];
        var lanes = solution.Plan.From.ToArray().Zip(solution.Plan.To.ToArray(), solution.Plan.Share.ToArray()).ToList();
        figure.WriteTable(
            "from,to,share,km",
            lanes.Select(lane => $"{states[lane.First].Id},{states[lane.Second].Id},{lane.Third:g6},{costs[lane.First, lane.Second]:f1}")
        );

        var plan = Map($"Plan: got = {solution.Distance:f1} km, emd = {solution.Emd:f1} km", states);
        foreach (var (from, to, share) in lanes.Where(lane => lane.First != lane.Second))
        {
            plan.Annotations.Add(
                new ArrowAnnotation
                {
                    StartPoint = states[from].Place,
                    EndPoint = states[to].Place,
                    StrokeThickness = 0.5 + (14 * Math.Sqrt(share)),
                    HeadLength = 7,
                    HeadWidth = 2.5,
                    Color = OxyColor.FromAColor(150, OxyColors.SeaGreen),
                    Layer = AnnotationLayer.BelowSeries,
                }
            );
        }

        PlotModel[] panels =
        [
            Bubbles($"Forecast: {product}, {period}", states, problem.Source.ToArray(), OxyColors.RoyalBlue),
            plan,
            Bubbles("Sales", states, problem.Target.ToArray(), OxyColors.Firebrick),
        ];
        figure.WritePicture(panels, perRow: 3, width: 460);

        double[] ByLocale(List<Dictionary<string, string>> demand, string column) =>
            [
                .. rows.Select(locale =>
                    demand
                        .Where(row => row["locale"] == locale["locale"] && row["product"] == product && row["period"] == period)
                        .Sum(row => CsvTable.Number(row[column]))
                ),
            ];
    }

    private static PlotModel Bubbles(string title, State[] states, double[] shares, OxyColor colour)
    {
        var panel = Map(title, states);
        var series = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerFill = OxyColor.FromAColor(90, colour) };
        series.Points.AddRange(states.Zip(shares, (state, share) => new ScatterPoint(state.Place.X, state.Place.Y, 60 * Math.Sqrt(share))));
        panel.Series.Add(series);
        return panel;
    }

    private static PlotModel Map(string title, State[] states)
    {
        var panel = Figure.Panel(title);
        panel.PlotAreaBorderColor = OxyColors.LightGray;
        panel.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Minimum = -125,
                Maximum = -66,
                IsAxisVisible = false,
            }
        );
        panel.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Minimum = 24,
                Maximum = 50,
                IsAxisVisible = false,
            }
        );
        foreach (var state in states.Where(state => !OffTheMap.Contains(state.Id)))
        {
            panel.Annotations.Add(
                new TextAnnotation
                {
                    Text = state.Id,
                    TextPosition = state.Place,
                    FontSize = 8,
                    StrokeThickness = 0,
                    TextVerticalAlignment = VerticalAlignment.Middle,
                }
            );
        }

        return panel;
    }

    private sealed record State(string Id, DataPoint Place);
}
