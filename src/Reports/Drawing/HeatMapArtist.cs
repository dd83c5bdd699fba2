using System.Xml.Linq;
using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Reports.Markup;
using NetTopologySuite.Geometries;
using OxyPlot;

namespace GotEval.Reports.Drawing;

/// <summary>For locales with no position: lanes as a heat map of origins against destinations, and demand as bars.</summary>
internal sealed class HeatMapArtist : IFlowArtist
{
    private const int MostLocales = 14;
    private const double WidestName = 150;
    private const double Left = 164,
        Top = 34,
        Bottom = 420;

    /// <summary>One hue from light to dark, which reads the same with any colour vision.</summary>
    private static readonly OxyPalette Heat = OxyPalette.Interpolate(
        64,
        OxyColor.Parse("#e4dff0"),
        OxyColor.Parse("#8a6fbf"),
        OxyColor.Parse("#2d1160")
    );

    public XElement Definitions { get; } = Svg.Element("defs");

    public double Height => 560;

    public string? Credit => null;

    public string CostsKey =>
        "Not every locale has a position, so this shows the ends of the costliest lanes, up to 14 a side. A darker square costs more. For a map, give --locales with all of them beside --costs.";

    public string PanelsKey =>
        "Bars show up to 14 locales, those furthest from their forecast. Orange is forecast that was not needed there, "
        + "and blue is demand that the forecast missed. In the plan, a darker square costs more.";

    public XElement Costs(Flows flows) => HeatMap(flows, out _);

    public IReadOnlyList<Panel> Panels(Flows flows)
    {
        var shown = flows
            .Locales.OrderByDescending(locale => locale.Surplus + locale.Deficit)
            .Take(MostLocales)
            .OrderByDescending(locale => locale.Surplus - locale.Deficit)
            .ToList();
        var plan = HeatMap(flows, out var drawn);
        return Panel.Three(
            flows,
            Bars("Bars of the forecast", shown, locale => locale.Forecast, locale => locale.Surplus, "surplus"),
            plan,
            drawn,
            Bars("Bars of the actual demand", shown, locale => locale.Actual, locale => locale.Deficit, "deficit")
        );
    }

    private XElement HeatMap(Flows flows, out List<LaneFlow> drawn)
    {
        var lanes = flows.Lanes.ToList();
        var origins = lanes.Select(lane => lane.From).Distinct().Take(MostLocales).ToList();
        var destinations = lanes.Where(lane => origins.Contains(lane.From)).Select(lane => lane.To).Distinct().Take(MostLocales).ToList();
        drawn = lanes.FindAll(lane => origins.Contains(lane.From) && destinations.Contains(lane.To));

        // In order of cost, the darkest squares would form a diagonal, which reads as demand that stays in place.
        origins.Sort(ById);
        destinations.Sort(ById);
        var picture = Svg.Picture(Svg.Width, Height, "Heat map of the costliest lanes");
        if (drawn.Count == 0)
        {
            return picture;
        }

        var (width, height) = ((Svg.Width - Left - 4) / destinations.Count, (Bottom - Top) / origins.Count);
        picture.Add(
            Svg.Rectangle(new Envelope(Left, Svg.Width - 4, Top, Bottom), "board"),
            Svg.Text(Left - 8, Top - 12, "From ↓", "axis end"),
            Svg.Text(Left - 8, Bottom + 26, "To →", "axis end"),
            origins.Select((locale, row) => RowName(locale, Top + ((row + 0.5) * height))),
            destinations.Select(
                (locale, column) =>
                    Svg.Text(0, 0, NameOf(locale), "label end")
                        .With("transform", Svg.Data($"translate({Left + ((column + 0.5) * width) + 6:F1} {Bottom + 14}) rotate(-50)"))
            ),
            Svg.Text(Svg.Width - 4, Top - 12, $"{Words.Percent(flows.ShareOf(drawn[0].Cost))} of the cost", "label end"),
            Svg.Text(Svg.Width - 298, Top - 12, "0", "label end"),
            Enumerable
                .Range(0, 8)
                .Select(step =>
                    Svg.Rectangle(new Envelope(Svg.Width - 290 + (15 * step), Svg.Width - 275 + (15 * step), 8, 22), null)
                        .With("fill", Shade(step / 7.0))
                )
        );
        foreach (var lane in drawn)
        {
            var (x, y) = (Left + (destinations.IndexOf(lane.To) * width), Top + (origins.IndexOf(lane.From) * height));
            picture.Add(
                Svg.Rectangle(new Envelope(x, x + width, y, y + height), "square")
                    .With("fill", Shade(lane.Cost / drawn[0].Cost))
                    .Tip($"{lane.Name}: {Words.Percent(flows.ShareOf(lane.Cost))} of the cost")
            );
        }

        return picture;
    }

    private XElement Bars(
        string description,
        List<LocaleFlow> locales,
        Func<LocaleFlow, double> amount,
        Func<LocaleFlow, double> misplaced,
        string style
    )
    {
        var scale = (Svg.Width - Left - 90) / locales.Max(locale => Math.Max(locale.Forecast, locale.Actual));
        var step = Math.Min(60, (Height - 10) / locales.Count);
        return Svg.Picture(Svg.Width, Height, description)
            .Holding(
                locales.Select(
                    (locale, row) =>
                    {
                        var (middle, end) = (10 + ((row + 0.5) * step), Left + (amount(locale) * scale));
                        return Svg.Element("g")
                            .Holding(
                                RowName(locale, middle),
                                Svg.Rectangle(new Envelope(Left, end, middle - 11, middle + 11), "matched"),
                                Svg.Rectangle(new Envelope(end - (misplaced(locale) * scale), end, middle - 11, middle + 11), style),
                                Svg.Text(end + 8, middle + 6, Words.Number(amount(locale) * scale > 1e-6 ? amount(locale) : 0), "label")
                            );
                    }
                )
            );
    }

    private static int ById(LocaleFlow a, LocaleFlow b) => LabelOrder.Compare(a.Locale.Id, b.Locale.Id);

    private static string NameOf(LocaleFlow locale) => Words.Isolated(locale.NameWithin(WidestName));

    private static XElement RowName(LocaleFlow locale, double middle) => Svg.Text(Left - 8, middle + 6, NameOf(locale), "label end");

    private static string Shade(double depth)
    {
        var colour = Heat.Colors[Math.Clamp((int)(depth * Heat.Colors.Count), 0, Heat.Colors.Count - 1)];
        return $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";
    }
}
