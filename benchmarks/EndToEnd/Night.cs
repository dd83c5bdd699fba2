using GotEval.Contracts.Demand;

namespace GotEval.EndToEnd;

/// <summary>The simulated demand of one model and one period, with a cell for each product. Rows are numbered product by product.</summary>
internal sealed class Night
{
    private readonly double[] _expected;

    private Night(string name, int cells, int locales, double unitsPerCell, int decimals)
    {
        (Name, Cells, Locales, Decimals) = (name, cells, locales, decimals);
        var sizes = Geography.Sizes(locales);
        var total = sizes.Sum();
        _expected = Array.ConvertAll(sizes, size => unitsPerCell * size / total);
    }

    public string Name { get; }

    public int Cells { get; }

    public int Locales { get; }

    /// <summary>Of a forecast as it is written: enough that none rounds to zero.</summary>
    public int Decimals { get; }

    public int Rows => checked(Cells * Locales);

    public static Night Dense(Options options) => new("Dense", options.Scaled(300_000), locales: 52, unitsPerCell: 5_000, decimals: 2);

    public static Night Daily(Options options) => new("Daily", options.Scaled(10_000), locales: 52, unitsPerCell: 5_000, decimals: 2);

    public static Night Thin(Options options) => new("Thin", options.Scaled(20_000), locales: 911, unitsPerCell: 5, decimals: 4);

    public double Forecast(int row) => _expected[row % Locales] * Draws.Stray(row, 4);

    public int Sold(int row) => Draws.Poisson(_expected[row % Locales] * Draws.Stray(row, 5), row, 6);

    /// <summary>Always more than <see cref="Sold"/>, so that a revised product is certain to change.</summary>
    public int Revised(int row) => Sold(row) + 1 + Draws.Poisson(0.2 * _expected[row % Locales], row, 7);

    /// <summary>One product in a hundred, drawn from those that sold something.</summary>
    public HashSet<int> RevisedProducts() =>
        [
            .. Enumerable
                .Range(0, Cells)
                .OrderBy(product => Draws.Uniform(product, 8))
                .Where(product => Enumerable.Range(product * Locales, Locales).Any(row => Sold(row) > 0))
                .Take(Math.Max(1, Cells / 100)),
        ];
}
