using System.Globalization;
using System.Text;

namespace GotEval.Generator;

/// <summary>Simulates weekly demand by US state from population, and four models' forecasts of it.</summary>
internal sealed class SampleDemand(State[] states)
{
    private const int Weeks = 12;
    private const int StatesMissed = 16;
    private const double ShareMissed = 0.3;

    private static readonly DateOnly FirstWeek = new(2025, 1, 4);

    /// <summary>Each product's weekly units per million people, and how strongly they rise northwards and eastwards.</summary>
    private static readonly (string Name, double Rate, double North, double East)[] Products =
    [
        ("heaters", 60, 0.35, 0),
        ("sunscreen", 90, -0.35, -0.05),
        ("umbrellas", 40, 0.05, 0.2),
    ];

    // A seeded Random keeps its sequence from one version of .NET to the next.
    private readonly Random _random = new(2025);

    /// <summary>The two CSV files.</summary>
    public static (string Forecasts, string Actuals) Simulate(State[] states)
    {
        var simulation = new SampleDemand(states);
        var forecasts = new SortedDictionary<string, StringBuilder>(StringComparer.Ordinal);
        var actuals = new StringBuilder("product,period,locale,actual\n");
        foreach (var product in Products)
        {
            var lastWeek = simulation.Sell(simulation.Expect(product));
            for (var week = 0; week < Weeks; week++)
            {
                var expected = simulation.Expect(product);
                var sold = simulation.Sell(expected);
                var key = string.Create(CultureInfo.InvariantCulture, $"{product.Name},{FirstWeek.AddDays(7 * week):yyyy-MM-dd}");
                simulation.Append(actuals, key, sold, "0");
                foreach (var (model, forecast) in simulation.Forecast(expected, lastWeek))
                {
                    forecasts.TryAdd(model, new StringBuilder());
                    simulation.Append(forecasts[model], $"{model},{key}", forecast, "0.#");
                }

                lastWeek = sold;
            }
        }

        return ("model,product,period,locale,forecast\n" + string.Concat(forecasts.Values), actuals.ToString());
    }

    /// <summary>A week's expected demand: population, the product's climate, and weather that moves whole regions at once.</summary>
    private double[] Expect((string Name, double Rate, double North, double East) product)
    {
        var (north, east) = (product.North + (0.08 * Normal()), product.East + (0.08 * Normal()));
        return Array.ConvertAll(states, state =>
            product.Rate
            * state.Population
            / 1e6
            * Math.Exp(
                (north * Math.Clamp((state.Latitude - 38) / 6, -2, 2))
                    + (east * Math.Clamp((state.Longitude + 92) / 15, -2, 2))
                    + (0.1 * Normal())
            )
        );
    }

    /// <summary>Whole units, with about the scatter of a Poisson count.</summary>
    private double[] Sell(double[] expected) =>
        Array.ConvertAll(expected, mean => Math.Max(0, Math.Round(mean + (Math.Sqrt(mean) * Normal()))));

    private (string Model, double[] Forecast)[] Forecast(double[] expected, double[] lastWeek)
    {
        // Both misplace the same units from the same states, so WAPE cannot tell them apart. Only the distance differs.
        var contiguous = Enumerable.Range(0, states.Length).Where(i => states[i].IsContiguous).ToList();
        var missed = contiguous.OrderBy(_ => _random.NextDouble()).Take(StatesMissed).ToList();
        var (near, far) = (expected.ToArray(), expected.ToArray());
        foreach (var from in missed)
        {
            var others = contiguous.Except(missed).OrderBy(to => states[from].Remoteness(states[to])).ToList();
            var units = ShareMissed * expected[from];
            (near[from], near[others[0]]) = (near[from] - units, near[others[0]] + units);
            (far[from], far[others[^1]]) = (far[from] - units, far[others[^1]] + units);
        }

        var perPerson = lastWeek.Sum() / states.Sum(state => state.Population);
        return
        [
            ("near-miss", near),
            ("far-miss", far),
            ("last-week", lastWeek),
            ("population", Array.ConvertAll(states, state => perPerson * state.Population)),
        ];
    }

    private void Append(StringBuilder csv, string key, double[] values, string format)
    {
        foreach (var (state, value) in states.Zip(values))
        {
            csv.Append(CultureInfo.InvariantCulture, $"{key},{state.Id},{value.ToString(format, CultureInfo.InvariantCulture)}\n");
        }
    }

    /// <summary>A standard normal draw, by the Box-Muller transform.</summary>
    private double Normal() => Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(2 * Math.PI * _random.NextDouble());
}
