using GotEval.Contracts;

namespace GotEval.Reports.Analysis;

/// <summary>Where one plan, or many together, move demand. Units are those of the actuals, and cost is units times distance.</summary>
internal sealed class Flows(IReadOnlyList<LocaleFlow> locales, IReadOnlyList<LaneFlow> lanes)
{
    /// <summary>Every locale, the costliest first.</summary>
    public IReadOnlyList<LocaleFlow> Locales { get; } = [.. locales.OrderByDescending(locale => locale.Cost)];

    /// <summary>The lanes that cost anything, the costliest first.</summary>
    public IEnumerable<LaneFlow> Lanes => lanes.OrderByDescending(lane => lane.Cost);

    public double Cost { get; } = locales.Sum(locale => locale.Cost);

    public double Actual { get; } = locales.Sum(locale => locale.Actual);

    public double? ShareOf(double cost) => Cost > 0 ? cost / Cost : null;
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
