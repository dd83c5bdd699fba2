using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input;
using GotEval.Input.Reading;
using GotEval.Solvers;

namespace GotEval.Input.Tests;

/// <summary>One cell's key and score. The totals catch a misread that scales a whole column, which <c>got</c> alone would miss.</summary>
internal sealed record Score(
    string Model,
    string Horizon,
    string Product,
    string Period,
    double Got,
    double ForecastTotal,
    double ActualTotal
);

/// <summary>Reads input and solves its cells in process.</summary>
internal static class Scores
{
    public static List<Score> Of(InputSet input, double? costScale = null)
    {
        using var validated = InputReader.Read(input, costScale, default);
        var costs = CostsOf(validated.Geography);
        return
        [
            .. validated
                .ReadInOrder()
                .Where(cell => cell.Actuals is not null)
                .SelectMany(
                    cell => cell.Forecasts,
                    (cell, forecast) =>
                    {
                        var (f, a) = (Dense(forecast.Demand, costs.Rows), Dense(cell.Actuals!, costs.Rows));
                        var (known, knownActual) = (f.Zip(a, Usable).ToArray(), a.Zip(f, Usable).ToArray());
                        var solution = TransportSolvers
                            .Create(TransportSolvers.Default)
                            .Solve(new TransportProblem(costs, known, knownActual, costScale: costScale));
                        return new Score(
                            forecast.Series.Model,
                            forecast.Series.Horizon,
                            cell.Key.Product,
                            cell.Key.Period.Label,
                            solution.Distance,
                            known.Sum(),
                            knownActual.Sum()
                        );
                    }
                ),
        ];

        static double Usable(double value, double other) => double.IsNaN(value) || double.IsNaN(other) ? 0 : Math.Max(0, value);
    }

    private static double[] Dense(LocaleValues demand, int count)
    {
        var dense = new double[count];
        foreach (var (locale, value) in demand.Locales.Zip(demand.Values))
        {
            dense[locale] = value;
        }

        return dense;
    }

    private static CostMatrix CostsOf(Geography geography)
    {
        var (x, y) = (geography.Locales.Select(locale => locale.X).ToArray(), geography.Locales.Select(locale => locale.Y).ToArray());
        return geography.Kind switch
        {
            GeographyKind.GreatCircle => CostMatrix.GreatCircle(y, x),
            GeographyKind.Euclidean => CostMatrix.Euclidean(x, y),
            _ => CostMatrix.FromValues(x.Length, x.Length, geography.GivenCosts.Span),
        };
    }
}
