using System.Xml.Linq;
using GotEval.Contracts.Demand;
using GotEval.Reports.Analysis;
using GotEval.Reports.Maps;
using GotEval.Reports.Markup;

namespace GotEval.Reports.Drawing;

/// <summary>Draws flows among a run's locales: on a map where they have positions, and otherwise as heat maps.</summary>
internal interface IFlowArtist
{
    /// <summary>What the pictures refer to. A document that holds any of them holds this once.</summary>
    XElement Definitions { get; }

    /// <summary>The height of every picture, whose width is <see cref="Svg.Width"/>.</summary>
    double Height { get; }

    /// <summary>How to read <see cref="Costs"/>.</summary>
    string CostsKey { get; }

    /// <summary>How to read <see cref="Panels"/>.</summary>
    string PanelsKey { get; }

    /// <summary>Whom the outlines are owed to, if anyone.</summary>
    string? Credit { get; }

    static IFlowArtist For(Geography geography, Outlines? outlines) =>
        geography.Coordinates is null
            ? new HeatMapArtist()
            : new MapArtist(geography, outlines ?? (geography.Outlines is { } own ? Outlines.Parse(own) : null));

    /// <summary>Where the cost arises.</summary>
    XElement Costs(Flows flows);

    /// <summary>The forecast, the plan and the actuals.</summary>
    IReadOnlyList<Panel> Panels(Flows flows);
}

internal sealed record Panel(string Title, string Note, XElement Picture)
{
    private const string Scaled = "scaled to the actual total";

    /// <summary>The three panels of a plan, of which only some lanes are drawn.</summary>
    public static Panel[] Three(Flows flows, XElement forecast, XElement plan, IReadOnlyCollection<LaneFlow> drawn, XElement actual) =>
        [
            new("Forecast", Scaled, forecast),
            new(
                "Plan",
                drawn.Count == 0
                    ? "no move between locales"
                    : $"{Words.Count(drawn.Count, "lane")}, {Words.Percent(flows.ShareOf(drawn.Sum(lane => lane.Cost)))} of the cost",
                plan
            ),
            new("Actual", $"{Words.Number(flows.Actual)} units", actual),
        ];
}
