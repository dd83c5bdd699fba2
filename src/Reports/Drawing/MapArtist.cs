using System.Xml.Linq;
using GotEval.Contracts.Demand;
using GotEval.Reports.Analysis;
using GotEval.Reports.Maps;
using GotEval.Reports.Markup;

namespace GotEval.Reports.Drawing;

/// <summary>Draws locales as circles whose area is their amount, and lanes as arrows.</summary>
internal sealed class MapArtist : IFlowArtist
{
    private const int MostCircles = 1000;
    private const int MostTips = 60;
    private const int MostNames = 6;

    private readonly MapLayout _layout;
    private readonly int _locales;
    private readonly bool _lacksOutlines;

    public MapArtist(Geography geography, Outlines? outlines)
    {
        _layout = new MapLayout(geography, outlines);
        _locales = geography.Locales.Count;
        Definitions = Svg.Element("defs").Holding(Svg.Element("g").With("id", "backdrop").Holding(Backdrop.Of(_layout, outlines)));
        Credit = outlines is null && !_layout.IsPlanar && !_layout.IsLocal ? Outlines.Credit : null;
        _lacksOutlines = outlines is null && _layout.IsLocal;
    }

    public XElement Definitions { get; }

    public double Height => _layout.Height;

    public string? Credit { get; }

    public string CostsKey => $"A circle's area is the locale's share of the cost.{Caveats}";

    public string PanelsKey =>
        "A circle's area is demand. Orange is forecast that was not needed there, and blue is demand that the forecast missed. "
        + $"Arrows move the one to the other; wider ones carry more.{Caveats}";

    private string Caveats =>
        (_locales > MostCircles ? $" The largest {Words.Count(MostCircles)} locales are drawn." : "")
        + (_layout.Panes.Count > 1 ? " Insets are not to scale." : "")
        + (_lacksOutlines ? " The built-in coast is too coarse at this scale, so it is left out. Give your own with --outlines." : "");

    /// <summary>Circles shrink as they grow in number, so that they cover about the same part of the map.</summary>
    private double LargestRadius => Math.Clamp(190 / Math.Sqrt(_locales), 11, 28);

    public XElement Costs(Flows flows)
    {
        var costly = flows.Locales.Where(locale => locale.Cost > 0).Take(MostCircles).ToList();
        return Map("Map of each locale's share of the cost")
            .Holding(
                costly.Select(
                    (locale, rank) =>
                        Circle(locale, locale.Cost, costly[0].Cost, Words.Style(locale.Lean))
                            .Tip(
                                rank < MostTips
                                    ? $"{Words.Isolated(locale.Name)}: {Words.Percent(flows.ShareOf(locale.Cost))} of the cost"
                                    : null
                            )
                ),
                Names(costly.Take(MostNames), costly, locale => Radius(locale.Cost, costly[0].Cost))
            );
    }

    public IReadOnlyList<Panel> Panels(Flows flows)
    {
        var largest = flows.Locales.Max(locale => Math.Max(locale.Forecast, locale.Actual));
        var lanes = flows.Lanes.Take(Math.Clamp(_locales / 2, 25, 150)).ToList();
        var widest = lanes.Count > 0 ? lanes.Max(lane => lane.Units) : 0;
        var plan = Map("Map of the plan's costliest lanes")
            .Holding(
                flows
                    .Locales.Where(locale => locale.Cost > 0)
                    .Take(MostCircles)
                    .Select(locale => Circle(locale, Math.Abs(locale.Surplus - locale.Deficit), largest, Words.Style(locale.Lean))),
                lanes.SelectMany(
                    (lane, rank) =>
                        _layout
                            .StrokesOf(lane.From.Index, lane.To.Index)
                            .Select(ends =>
                                Arrow
                                    .Between(ends[0], ends[1], 1 + (LargestRadius / 4 * lane.Units / widest))
                                    .Tip(rank < MostTips ? $"{lane.Name}: {Words.Number(lane.Units)} units" : null)
                            )
                )
            );
        return Panel.Three(
            flows,
            Demand("Map of the forecast", flows, locale => locale.Forecast, locale => locale.Surplus, largest, "surplus"),
            plan,
            lanes,
            Demand("Map of the actual demand", flows, locale => locale.Actual, locale => locale.Deficit, largest, "deficit")
        );
    }

    /// <summary>A grey disc is the demand that was forecast in the right place, and the coloured rim around it is the rest.</summary>
    private XElement Demand(
        string description,
        Flows flows,
        Func<LocaleFlow, double> amount,
        Func<LocaleFlow, double> misplaced,
        double largest,
        string style
    ) =>
        Map(description)
            .Holding(
                flows
                    .Locales.Where(locale => amount(locale) > 0)
                    .OrderByDescending(amount)
                    .Take(MostCircles)
                    .Select(
                        (locale, rank) =>
                            Svg.Element("g")
                                .Tip(
                                    rank < MostTips
                                        ? $"{Words.Isolated(locale.Name)}: "
                                            + $"forecast {Words.Number(locale.Forecast)}, actual {Words.Number(locale.Actual)}"
                                        : null
                                )
                                .Holding(
                                    misplaced(locale) > 0 ? Circle(locale, amount(locale), largest, style) : null,
                                    Circle(locale, Math.Max(0, amount(locale) - misplaced(locale)), largest, "matched")
                                )
                    ),
                Names(
                    flows.Locales.Where(locale => misplaced(locale) > 1e-6 * largest).OrderByDescending(misplaced).Take(4),
                    flows.Locales.OrderByDescending(amount).Take(MostCircles),
                    locale => Radius(amount(locale), largest)
                )
            );

    private XElement Map(string description) =>
        Svg.Picture(Svg.Width, Height, description).Holding(Svg.Element("use").With("href", "#backdrop"));

    private XElement Circle(LocaleFlow locale, double amount, double largest, string style) =>
        Svg.Circle(_layout.PlaceOf(locale.Index), Radius(amount, largest), style);

    private double Radius(double amount, double largest) => LargestRadius * Math.Sqrt(amount / largest);

    private IEnumerable<XElement> Names(IEnumerable<LocaleFlow> named, IEnumerable<LocaleFlow> drawn, Func<LocaleFlow, double> radius)
    {
        return MapLabels.Of(
            [.. named.Select(locale => (locale.NameWithin(MapLabels.Widest), DiscOf(locale)))],
            [.. drawn.Select(DiscOf)],
            Height
        );

        Disc DiscOf(LocaleFlow locale) => new(_layout.PlaceOf(locale.Index), radius(locale));
    }
}
