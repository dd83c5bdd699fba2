using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Solvers;

namespace GotEval.Scoring.Demand;

/// <summary>Turns a geography into the costs that the solvers take.</summary>
internal static class GeographyCosts
{
    public const double KilometresPerMile = 1.609344;
    private const int Block = 512;

    /// <summary>The costs among some of the locales. Each entry has the same bits as in the whole table.</summary>
    public static CostMatrix ToCostMatrix(this Geography geography, IReadOnlyList<int>? among = null)
    {
        var locales = among?.Select(index => geography.Locales[index]).ToArray() ?? geography.Locales;
        double[] x = [.. locales.Select(locale => locale.X)],
            y = [.. locales.Select(locale => locale.Y)];
        var costs = geography.Kind switch
        {
            GeographyKind.GreatCircle => CostMatrix.GreatCircle(
                y,
                x,
                CostMatrix.EarthRadiusKm / (geography.Unit == "mi" ? KilometresPerMile : 1)
            ),
            GeographyKind.Euclidean => CostMatrix.Euclidean(x, y),
            _ => CostMatrix.FromValues(
                locales.Count,
                locales.Count,
                among is null ? geography.GivenCosts.Span : GivenAmong(geography, among)
            ),
        };
        return geography.CostPower == 1 ? costs : costs.Pow(geography.CostPower);
    }

    /// <summary>Small tables that between them have every lane among some locales, whose whole table may not fit in memory.</summary>
    public static IEnumerable<CostMatrix> InBlocks(this Geography geography, IEnumerable<int> locales)
    {
        var blocks = locales.Chunk(Block).ToList();
        var pairs = blocks.SelectMany((one, index) => blocks.Take(index), int[] (one, other) => [.. other, .. one]);
        return (blocks is [_] ? blocks : pairs).Select(geography.ToCostMatrix);
    }

    /// <summary>The cost of one lane, without building the whole table.</summary>
    public static double CostOf(this Geography geography, int from, int to, ScoreSettings settings) =>
        geography.AmongPlaces([from, to], settings)[0, 1];

    /// <summary>The costs among a few <see cref="Geography.Places"/>, with the charges for being early or late.</summary>
    public static CostMatrix AmongPlaces(this Geography geography, IReadOnlyList<int> places, ScoreSettings settings)
    {
        var (locales, size) = (geography.Locales.Count, places.Count);
        var costs = geography.ToCostMatrix([.. places.Select(place => place % locales)]);
        if (settings.StepCosts is not var (early, late))
        {
            return costs;
        }

        var (steps, entries) = (new StepCosts(costs, 1, early, late), new double[size * size]);
        for (var entry = 0; entry < entries.Length; entry++)
        {
            var (from, to) = Math.DivRem(entry, size);
            entries[entry] = costs[from, to] + steps.Charge(places[from] / locales, places[to] / locales);
        }

        return CostMatrix.FromValues(size, size, entries);
    }

    /// <summary>The unit of a score, such as <c>km</c> or <c>km^2</c>.</summary>
    public static string CostUnit(this Geography geography) =>
        geography.CostPower == 1 || geography.Unit.Length == 0
            ? geography.Unit
            : string.Create(CultureInfo.InvariantCulture, $"{geography.Unit}^{geography.CostPower}");

    private static double[] GivenAmong(Geography geography, IReadOnlyList<int> among) =>
        [.. among.SelectMany(from => among.Select(to => geography.GivenCosts.Span[(from * geography.Locales.Count) + to]))];
}
