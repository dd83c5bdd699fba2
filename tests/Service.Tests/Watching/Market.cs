using System.Globalization;
using System.Text;
using GotEval.Input;

namespace GotEval.Service.Tests;

/// <summary>Makes the input of some days. All demand is in town a, so a forecast that puts n% in town b scores n.</summary>
internal sealed record Market(Func<int, IEnumerable<Sale>> Sales, Func<int, Series, string, int?> Score)
{
    /// <summary>In place of a score: the forecast is all zero. Null stands for no row.</summary>
    public const int Zero = -1;

    public IReadOnlyList<Series> Series { get; init; } = [new("m", "1")];

    public Submission On(string scorecard, params IEnumerable<int> days)
    {
        var (forecasts, actuals) = (
            new StringBuilder("model,horizon,product,period,locale,forecast\n"),
            new StringBuilder("product,period,locale,actual\n")
        );
        var sales = days.SelectMany(Sales, (day, sale) => (Day: day, Sale: sale)).ToList();
        foreach (var (day, sale) in sales)
        {
            var place = $"{sale.Product},{Fleet.Day(day)}";
            actuals.Append(sale.Units is null ? "" : $"{place},a,{sale.Units}\n{place},b,0\n");
            foreach (var series in Series)
            {
                if (Score(day, series, sale.Product) is { } score)
                {
                    var (key, a, b) = ($"{series.Model},{series.Horizon},{place}", score == Zero ? 0 : 100 - score, Math.Max(0, score));
                    forecasts.Append(CultureInfo.InvariantCulture, $"{key},a,{a}\n{key},b,{b}\n");
                }
            }
        }

        var products = sales.Select(one => $"{one.Sale.Product},{one.Sale.Weight},{one.Sale.Group}\n").Distinct();
        var input = new InputSet
        {
            Forecasts = Towns.Source(forecasts.ToString()),
            Actuals = Towns.Source(actuals.ToString()),
            Locales = Towns.Source(Towns.Locales),
            ProductTable = Towns.Source("product,weight,aisle\n" + string.Concat(products)),
        };
        return new Submission(input) { Scorecard = scorecard, GroupBy = "aisle" };
    }
}

/// <summary>A product on one day. With null units it has no actuals.</summary>
internal sealed record Sale(string Product, string Group, int? Units = 100, int Weight = 1);
