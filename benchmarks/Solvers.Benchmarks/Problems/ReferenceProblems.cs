using GotEval.Solvers;
using MathNet.Numerics.Distributions;
using static GotEval.Benchmarks.CsvTable;

namespace GotEval.Benchmarks;

/// <summary>Problems from the public reference data: real forecasts, and demand simulated on real geography.</summary>
internal sealed class ReferenceProblems(string folder)
{
    public Workload Flu()
    {
        var locales = Read(folder, "flu/locales.csv");
        return Forecasts("flu", locales, GreatCircles(locales));
    }

    public Workload Traffic()
    {
        var rows = Read(folder, "traffic/costs.csv");
        double[] costs = [.. rows.SelectMany(from => rows.Select(to => Number(from[to["locale"]])))];
        return Forecasts("traffic", rows, CostMatrix.FromValues(rows.Count, rows.Count, costs));
    }

    /// <summary>The published scores of the flu or traffic cells at λ = 50, by <see cref="Cell.Name"/>.</summary>
    public Dictionary<string, (double Got, double Emd)> ExpectedScores(string name) =>
        Read(folder, $"{name}/expected.csv").ToDictionary(CellName, row => (Number(row["got"]), Number(row["emd"])));

    /// <summary>Demand in proportion to the number of ZIP codes in each area.</summary>
    public Workload Zip3(int unitsSold, int cells)
    {
        var areas = Read(folder, "geo/us-zip3.csv");
        return Simulate(GreatCircles(areas), [.. areas.Select(area => Number(area["weight"]))], unitsSold, cells);
    }

    /// <summary>The data has no populations, so the counties' sizes are drawn log-normally.</summary>
    public Workload Counties(int cells)
    {
        var counties = Read(folder, "geo/us-counties.csv");
        var random = new Random(3);
        return Simulate(GreatCircles(counties), [.. counties.Select(_ => LogNormal.Sample(random, 0, 1))], 500_000, cells);
    }

    /// <summary>
    /// Sales are Poisson around the weights, and the forecast misses each weight by about 30%. Cells with no sales are left out.
    /// </summary>
    private static Workload Simulate(CostMatrix costs, double[] weights, int unitsSold, int cells)
    {
        var random = new Random(4);
        var rate = unitsSold / weights.Sum();
        return new Workload(
            costs,
            [
                .. Enumerable
                    .Range(0, cells)
                    .Select(_ => new Cell(
                        [.. weights.Select(weight => weight * rate * LogNormal.Sample(random, 0, 0.3))],
                        [.. weights.Select(weight => (double)Poisson.Sample(random, weight * rate))]
                    ))
                    .Where(cell => cell.Actual.Any(units => units > 0)),
            ]
        );
    }

    private static string CellName(Dictionary<string, string> row) => $"{row["model"]} {row["horizon"]} {row["period"]}";

    private Workload Forecasts(string name, List<Dictionary<string, string>> locales, CostMatrix costs)
    {
        var index = locales.Index().ToDictionary(locale => locale.Item["locale"], locale => locale.Index);
        var actuals = Read(folder, $"{name}/actuals.csv")
            .GroupBy(row => row["period"])
            .ToDictionary(rows => rows.Key, rows => ByLocale(rows, "actual"));
        var cells = Read(folder, $"{name}/forecasts.csv")
            .GroupBy(CellName)
            .Select(rows => new Cell(ByLocale(rows, "forecast"), actuals[rows.First()["period"]], rows.Key));
        return new Workload(costs, [.. cells]);

        double[] ByLocale(IEnumerable<Dictionary<string, string>> rows, string column)
        {
            var values = new double[index.Count];
            foreach (var row in rows)
            {
                values[index[row["locale"]]] = Math.Max(0, Number(row[column]));
            }

            return values;
        }
    }
}
