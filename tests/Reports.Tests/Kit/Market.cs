using System.Text;
using GotEval.Scoring.Measures;
using MathNet.Numerics.Distributions;

namespace GotEval.Reports.Tests;

/// <summary>Seeded sales of products and locales of very different sizes, whose true shares are known, so that faults can be planted.</summary>
internal sealed class Market
{
    private readonly double[][] _shares;
    private readonly double[][][] _actuals;

    /// <param name="seed">Decides all of it.</param>
    /// <param name="sales">The separate sales of a middling product in a period.</param>
    /// <param name="size">Draws the amount of one sale.</param>
    /// <param name="products">How many there are.</param>
    /// <param name="periods">How many there are.</param>
    /// <param name="locales">How many there are.</param>
    public Market(int seed, double sales, Func<Random, double>? size = null, int products = 30, int periods = 12, int locales = 20)
    {
        var random = Random = new Random(seed);
        Sizes = [.. Enumerable.Range(0, locales).Select(_ => LogNormal.Sample(random, 0, 0.8))];
        Places =
            "locale,x,y\n" + Studio.Lines(Enumerable.Range(0, locales), locale => $"L{locale},{random.Next(1000)},{random.Next(1000)}");
        Sales = [.. Enumerable.Range(0, products).Select(_ => sales * LogNormal.Sample(random, 0, 0.8))];
        _shares = [.. Sales.Select(_ => Shares(Sizes.Select(one => one * LogNormal.Sample(random, 0, 0.2))))];
        _actuals =
        [
            .. _shares.Select((shares, product) => Enumerable.Range(0, periods).Select(_ => Draw(Sales[product], shares)).ToArray()),
        ];

        double[] Draw(double mean, double[] shares)
        {
            var counts = new double[locales];
            NoiseFloor.DrawMultinomial(random, Poisson.Sample(random, mean), shares, counts);
            return size is null
                ? counts
                : Array.ConvertAll(counts, count => Math.Round(Enumerable.Range(0, (int)count).Sum(_ => size(random)), 2));
        }
    }

    public Random Random { get; }

    public double[] Sizes { get; }

    public double[] Sales { get; }

    public string Places { get; }

    public static Func<Random, double>? SizeIn(string unit) =>
        unit switch
        {
            "packs" => _ => 48,
            "mixed packs" => random => 6 << random.Next(4),
            "money" => random => LogNormal.Sample(random, 4, 0.7),
            "whole money" => random => Math.Ceiling(LogNormal.Sample(random, 4, 0.7)),
            _ => null,
        };

    /// <summary>Rows only for what sold, and is reported.</summary>
    public string Actuals(Func<int, int, bool>? isReported = null) =>
        Studio.Lines(
            from product in _actuals.Index()
            from period in product.Item.Index()
            from locale in period.Item.Index()
            where locale.Item > 0 && isReported?.Invoke(period.Index, locale.Index) != false
            select (product, period, locale),
            row => $"P{row.product.Index},{row.period.Index},L{row.locale.Index},{row.locale.Item}"
        );

    /// <summary>The true means, times a fault by product, period and locale, at each horizon.</summary>
    public string Forecast(string model, Func<int, int, int, double>? fault = null, int horizons = 1)
    {
        var rows = new StringBuilder();
        foreach (var (product, shares) in _shares.Index())
        {
            foreach (
                var (period, locale) in Enumerable
                    .Range(0, _actuals[0].Length)
                    .SelectMany(_ => Enumerable.Range(0, shares.Length), (period, locale) => (period, locale))
            )
            {
                var mean = Sales[product] * shares[locale] * (fault?.Invoke(product, period, locale) ?? 1);
                rows.Append(
                    Studio.Lines(Enumerable.Range(0, horizons), horizon => $"{model},{horizon},P{product},{period},L{locale},{mean}")
                );
            }
        }

        return rows.ToString();
    }

    private static double[] Shares(IEnumerable<double> sizes) => sizes.ToList() is var all ? [.. all.Select(size => size / all.Sum())] : [];
}
