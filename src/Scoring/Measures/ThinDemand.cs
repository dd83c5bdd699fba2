using GotEval.Contracts;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Measures;

/// <summary>How many separate sales a cell shows. With few, GOT favours the middle of the map, however many units each has.</summary>
internal sealed class ThinDemand : Measure
{
    public const int MostSales = 10;

    /// <summary>The figure that releases up to the second did not store.</summary>
    public const string Shown = "sales_shown";

    private const string Fewest = "sales";

    /// <summary>Stands for the count where nothing in a cell bounds it, as for a weight that every locale has some of.</summary>
    private const double Many = 1e6;

    /// <summary>The empty locales give only a rough count, so they overrule the amounts only where they differ this much.</summary>
    private const double Leeway = 3;

    /// <summary>What amounts are rounded to divides this.</summary>
    private const long RoundCents = 100_000_000;

    public override IReadOnlyList<string> Stored => [Fewest, Shown];

    public override IReadOnlyList<CellColumn> Columns => [];

    /// <summary>For a cell of an earlier release, only whole amounts tell.</summary>
    public static double SalesOf(Figures cell) =>
        cell[Shown] ?? (cell[Totals.Actual] is { } units && double.IsInteger(units) ? Math.Max(1, cell[Fewest] ?? units) : Many);

    public static bool IsThin(Figures cell) => SalesOf(cell) <= MostSales;

    /// <summary>The most that any forecast can expect to gain on the true shares in a cell, as a share of the largest cost.</summary>
    /// <remarks>An eighth is reached by one sale between two towns. The gain then falls at least as fast as sampling noise does.</remarks>
    public static double MostGained(Figures cell) => 0.125 / Math.Sqrt(Math.Min(cell[Fewest] ?? 1, SalesOf(cell)));

    /// <summary>Demand may come in cases, grams or money, so the size of a sale must be read from the cell itself.</summary>
    public override void FromDemand(CellDemand demand, Span<double> figures)
    {
        ReadOnlySpan<double> forecast = demand.Forecast,
            actual = demand.Actual;
        var (least, most, cents, isWhole) = (double.PositiveInfinity, 0.0, 0L, true);
        var (selling, empty, forecastAtEmpty) = (0, 0, 0.0);
        for (var locale = 0; locale < actual.Length; locale++)
        {
            if (actual[locale] is > 0 and var units)
            {
                (least, most, selling) = (Math.Min(least, units), Math.Max(most, units), selling + 1);
                isWhole &= double.IsInteger(units);
                cents = cents < 0 || (cents == 100 && isWhole) ? cents : CommonCents(units, cents);
            }
            else if (forecast[locale] > 0)
            {
                (empty, forecastAtEmpty) = (empty + 1, forecastAtEmpty + forecast[locale]);
            }
        }

        var (total, divisor) = (demand.ActualTotal, cents / 100.0);
        figures[0] = Math.Max(1, Math.Floor(total / (isWhole && cents > 0 ? divisor : least)));

        // A pack or a price shows where two different amounts share it. One such as 5 or 100 may be mere rounding, unless a locale is empty.
        var showsSize = cents > 0 && least < most && (empty > 0 || RoundCents % cents != 0);
        var counted = Math.Min(
            Many,
            showsSize ? total / divisor
                : isWhole ? total
                : Many
        );
        var spread = selling > 0 && empty > 0 ? SalesToFill(selling, empty, forecastAtEmpty / demand.ForecastTotal) : Many;
        figures[1] = Math.Max(1, Math.Round(Leeway * spread < counted ? spread : counted));
    }

    /// <summary>About how many sales fall on so many locales, and miss so many others that hold a share of the forecast.</summary>
    /// <remarks>
    /// A locale stays empty with a chance of exp(−sales × its share). Taking all locales to be as large as those that sold gives too
    /// few sales, and as small as the empty ones too many, so this is the geometric mean of the two.
    /// </remarks>
    private static double SalesToFill(int selling, int empty, double missed)
    {
        var fewer = missed < 1 - 1e-9 ? selling * -Math.Log(missed) / (1 - missed) : selling;
        var more = empty / missed * Math.Log(1 + ((double)selling / empty));
        return missed > 0 ? Math.Max(selling, Math.Sqrt(fewer * more)) : Many;
    }

    /// <returns>The greatest common divisor in hundredths, or −1 for an amount that has finer digits.</returns>
    private static long CommonCents(double amount, long divisor)
    {
        var cents = Math.Round(100 * amount);
        if (amount > 1e15 || cents < 1 || Math.Abs((100 * amount) - cents) > 1e-12 * cents)
        {
            return -1;
        }

        var other = double.IsInteger(amount) ? 100 * (long)amount : (long)cents;
        while (divisor != 0)
        {
            (other, divisor) = (divisor, other % divisor);
        }

        return other;
    }
}
