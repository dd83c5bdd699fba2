using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring;

namespace GotEval.Reports.Analysis;

/// <summary>Where one plan, or many together, move demand. Units are those of the actuals, and cost is units times distance.</summary>
internal sealed class Flows
{
    private readonly FlowSums _sums;
    private readonly LocaleFlow[] _places;
    private readonly double[] _prices;

    /// <summary>Prices the lanes, and shares their cost out among the locales.</summary>
    public Flows(FlowSums sums, LanePrices prices)
    {
        (_sums, _prices) = (sums, prices.Of(sums.Lanes));
        _places =
        [
            .. prices.Geography.Locales.Select(
                (locale, index) => new LocaleFlow(index, locale) { Surplus = sums.Surplus[index], Deficit = sums.Deficit[index] }
            ),
        ];
        for (var lane = 0; lane < sums.Lanes.Length; lane++)
        {
            var (to, from) = Math.DivRem(sums.Lanes[lane], _places.Length);
            _places[to].Actual += sums.Units[lane];
            _places[from].CostOut += CostOf(lane);
            _places[to].CostIn += CostOf(lane);
        }

        Locales = [.. _places.OrderByDescending(locale => locale.Cost)];
        (Cost, Actual) = (_places.Sum(locale => locale.Cost), _places.Sum(locale => locale.Actual));
    }

    /// <summary>Every locale, the costliest first.</summary>
    public IReadOnlyList<LocaleFlow> Locales { get; }

    /// <summary>The lanes that cost anything, the costliest first. Taking only the first few does not sort the rest.</summary>
    public IEnumerable<LaneFlow> Lanes =>
        Enumerable.Range(0, _prices.Length).Where(lane => CostOf(lane) > 0).OrderByDescending(CostOf).Select(LaneAt);

    public double Cost { get; }

    public double Actual { get; }

    /// <summary>One plan by itself.</summary>
    public static Flows Of(CellResult cell, Geography geography)
    {
        var tally = new FlowTally(geography.Locales.Count, dense: false);
        tally.Add(cell.Plan, cell.Score.ActualTotal.GetValueOrDefault());
        return new Flows(tally.ToSums(cell.Score.Key.Series), new LanePrices(geography));
    }

    public double? ShareOf(double cost) => Cost > 0 ? cost / Cost : null;

    private double CostOf(int lane) => _sums.Units[lane] * _prices[lane];

    private LaneFlow LaneAt(int lane) =>
        new(_places[_sums.Lanes[lane] % _places.Length], _places[_sums.Lanes[lane] / _places.Length], _sums.Units[lane], _prices[lane]);
}

/// <summary>One locale's part in some plans.</summary>
internal sealed class LocaleFlow(int index, Locale locale)
{
    public int Index => index;

    public Locale Locale => locale;

    public double Actual { get; set; }

    /// <summary>Units forecast here that were wanted elsewhere.</summary>
    public double Surplus { get; set; }

    /// <summary>Units wanted here that were forecast elsewhere.</summary>
    public double Deficit { get; set; }

    public double CostOut { get; set; }

    public double CostIn { get; set; }

    /// <summary>The forecast, scaled to the actual total.</summary>
    public double Forecast => Math.Max(0, Actual + Surplus - Deficit);

    /// <summary>Each end of a lane bears half its cost, so the locales add up to the whole.</summary>
    public double Cost => (CostOut + CostIn) / 2;

    /// <summary>An error leans one way when it goes that way at least twice as much as the other.</summary>
    public Lean Lean =>
        Surplus > 2 * Deficit ? Lean.Surplus
        : Deficit > 2 * Surplus ? Lean.Deficit
        : Lean.Mixed;
}

internal enum Lean
{
    Mixed,
    Surplus,
    Deficit,
}

internal sealed record LaneFlow(LocaleFlow From, LocaleFlow To, double Units, double UnitCost)
{
    public double Cost => Units * UnitCost;
}
