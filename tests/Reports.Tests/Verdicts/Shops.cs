using static GotEval.Reports.Tests.Studio;

namespace GotEval.Reports.Tests;

/// <summary>Ten products over eight weeks in towns a, b and c, with hundreds of units a cell.</summary>
internal static class Shops
{
    public static IEnumerable<Sale> Sales { get; } =
    [
        .. from product in Enumerable.Range(0, 10)
        from week in Enumerable.Range(1, 8)
        from town in "abc"
        select new Sale($"p{product}", week, $"{town}", 100 + (((product * 7) + (week * 13) + (town * 29)) % 50)),
    ];

    public static string Actuals => Lines(Sales, sale => $"{sale.Product},{sale.Week},{sale.Town},{sale.Units}");

    /// <summary>A model that puts so many units too many in town c, and is unknown wherever it is told to be.</summary>
    public static string Model(string name, int excess, Func<Sale, bool>? isUnknown = null) => Model(name, _ => excess, isUnknown);

    public static string Model(string name, Func<Sale, int> excess, Func<Sale, bool>? isUnknown = null)
    {
        return Lines(Sales, sale => $"{name},0,{sale.Product},{sale.Week},{sale.Town},{Forecast(sale)}");

        double Forecast(Sale sale) => isUnknown?.Invoke(sale) == true ? double.NaN : sale.Units + (sale.Town == "c" ? excess(sale) : 0);
    }
}

internal sealed record Sale(string Product, int Week, string Town, int Units);
