using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Reports.Markup;
using GotEval.Scoring.Comparing;
using GotEval.Scoring.Measuring;
using GotEval.Scoring.Plans;

namespace GotEval.Reports.Analysis;

/// <summary>Where one plan, or many together, move demand. Units are those of the actuals, and cost is units times distance.</summary>
internal sealed class Flows
{
    private readonly FlowSums _sums;
    private readonly LocaleFlow[] _places;

    /// <summary>Shares the cost of the lanes out among their ends.</summary>
    private Flows(FlowSums sums, LocaleNames names)
    {
        _sums = sums;
        _places = [.. sums.Locales.Select((own, index) => new LocaleFlow(index, names, own))];
        foreach (var lane in sums.Lanes.Select(LaneOf))
        {
            lane.From.CostOut += lane.Cost;
            lane.To.CostIn += lane.Cost;
        }

        Locales = [.. _places.OrderByDescending(locale => locale.Cost)];
        (Cost, Actual) = (_places.Sum(locale => locale.Cost) + Unowned.Cost, _places.Sum(locale => locale.Actual));
    }

    /// <summary>Every locale, the costliest first.</summary>
    public IReadOnlyList<LocaleFlow> Locales { get; }

    /// <summary>The lanes that cost anything, the costliest first. Taking only the first few does not sort the rest.</summary>
    public IEnumerable<LaneFlow> Lanes => _sums.Lanes.Where(lane => lane.Cost > 0).OrderByDescending(lane => lane.Cost).Select(LaneOf);

    public int LaneCount => _sums.Lanes.Count(lane => lane.Cost > 0);

    /// <summary>What belongs to no locale.</summary>
    public LaneSums Unowned => _sums.Unowned;

    /// <summary>That of the locales, and that of none.</summary>
    public double Cost { get; }

    public double Actual { get; }

    /// <summary>Many plans, of which so many rest on the same actuals, as a model's horizons do.</summary>
    public static Flows Of(FlowSums sums, LocaleNames names, double overlap = 1)
    {
        var flows = new Flows(sums, names);
        var (leans, excesses) = (Leans.Of(sums, overlap), Excess.Of([.. flows._places.Select(ErrorsOf)]));
        foreach (var locale in flows._places)
        {
            // Where demand is thin, a forecast that is too high swells the locale's size, and so makes its error look small.
            var (lean, excess) = (leans[locale.Index], excesses[locale.Index]);
            (locale.Lean, locale.Excess) = (lean, lean != Lean.None && excess.Ratio < 1 ? excess with { Ratio = null } : excess);
        }

        return flows;

        ErrorSums ErrorsOf(LocaleFlow locale) =>
            new(
                (locale.Forecast + locale.Actual) / 2,
                locale.Surplus + locale.Deficit,
                locale.Sums.Chance,
                ErrorSums.RoughnessOf(locale.Surplus + locale.Deficit, overlap * sums.ByCell.Squares[locale.Index]),
                overlap * Leans.SaleSizeAt(locale.Sums)
            );
    }

    /// <summary>One plan by itself, with each chain of moves as one lane unless it is wanted as it was solved.</summary>
    public static Flows Of(CellResult cell, Geography geography, bool asSolved = false)
    {
        var tally = new FlowTally(geography.Locales.Count, dense: false);
        var planned = new PlannedCell(geography, new(geography)).Load(cell.Plan, new ScoreRow(cell.Score.Status, cell.Score.Figures));
        if (asSolved)
        {
            tally.AddAsSolved(planned, cell.Plan);
        }
        else
        {
            tally.Add(planned, cell.Score.Key.Period);
        }

        var flows = new Flows(tally.ToSums(cell.Score.Key.Series), new LocaleNames(geography.Locales));
        Array.ForEach(flows._places, locale => locale.Lean = (Lean)Math.Sign(locale.Surplus - locale.Deficit));
        return flows;
    }

    public double? ShareOf(double cost) => Cost > 0 ? cost / Cost : null;

    private LaneFlow LaneOf(LaneSums lane) =>
        new(_places[lane.Lane % _places.Length], _places[lane.Lane / _places.Length], lane.Units, lane.Cost);
}

/// <summary>One locale's part in some plans.</summary>
internal sealed class LocaleFlow(int index, LocaleNames names, LocaleSums sums)
{
    public int Index => index;

    public Locale Locale => names.Locales[index];

    /// <summary>Unlike that of any other locale.</summary>
    public string Name => names[index];

    public LocaleSums Sums => sums;

    public double Actual => sums.Actual;

    /// <summary>Units forecast here that were wanted elsewhere.</summary>
    public double Surplus => sums.Surplus;

    /// <summary>Units wanted here that were forecast elsewhere.</summary>
    public double Deficit => sums.Deficit;

    public double CostOut { get; set; }

    public double CostIn { get; set; }

    /// <summary>The forecast, scaled to the actual total.</summary>
    public double Forecast => Math.Max(0, Actual + Surplus - Deficit);

    /// <summary>Each end of a lane bears half its cost.</summary>
    public double Cost => (CostOut + CostIn) / 2;

    public Lean Lean { get; set; }

    /// <summary>Of its surplus and deficit together.</summary>
    public Excess Excess { get; set; }

    public string NameWithin(double width) => names.Within(index, width);
}

internal sealed record LaneFlow(LocaleFlow From, LocaleFlow To, double Units, double Cost)
{
    public double UnitCost => Cost / Units;

    public string Name => $"{Words.Isolated(From.Name)} → {Words.Isolated(To.Name)}";
}
