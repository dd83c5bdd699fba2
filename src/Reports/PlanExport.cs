using System.Text;
using System.Text.Json;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Reports.Drawing;
using GotEval.Reports.Maps;
using GotEval.Reports.Markup;
using GotEval.Scoring;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;

namespace GotEval.Reports;

/// <summary>One cell's plan as a picture, or as features for a GIS.</summary>
internal static class PlanExport
{
    /// <summary>The forecast, the plan and the actuals side by side.</summary>
    public static async Task<byte[]> ToSvgAsync(RunResults results, CellScore cell, Outlines? outlines, CancellationToken cancellationToken)
    {
        const double Margin = 24,
            Top = 136,
            Width = (3 * Svg.Width) + (4 * Margin);
        var geography = await results.ReadGeographyAsync(cancellationToken);
        var artist = IFlowArtist.For(geography, outlines);
        var panels = artist.Panels(Flows.Of(await results.ReadCellAsync(cell.Key, cancellationToken), geography, asSolved: true));
        var height = Top + artist.Height + 76;
        var title = (cell.Key.Series.Model.Length > 0 ? $"{Words.Model(cell.Key.Series.Model)}: " : "") + Words.Cell(cell.Key);
        var score =
            cell.Status == CellStatus.Scored
                ? $"{Words.MetricOf(results.Info)} {Words.Number(cell.Headline)} {Words.UnitOf(results.Info)}"
                : "Not converged, so this plan is not proved optimal";
        var energy = cell.Energy is null ? "" : $"· energy {Words.Number(cell.Energy)} ";
        var sheet = Svg.Picture(Width, height, title)
            .With("width", Width)
            .With("height", height)
            .Holding(
                Svg.Element("style").Holding(Embedded.Text("pictures.css")),
                artist.Definitions,
                Svg.Rectangle(new Envelope(0, Width, 0, height), null).With("fill", "#fff"),
                Svg.Text(Margin, 46, title, "heading"),
                Svg.Text(Margin, 76, $"{score} {energy}· WAPE {Words.Percent(cell.Wape)} · bias {Words.SignedPercent(cell.Bias)}", "label"),
                Svg.Text(Margin, height - 44, artist.PanelsKey, "tick"),
                Svg.Text(Margin, height - 22, artist.Credit ?? "", "tick")
            );
        foreach (var (index, panel) in panels.Index())
        {
            var left = Margin + (index * (Svg.Width + Margin));
            sheet.Add(
                Svg.Text(left, Top - 12, panel.Title, "axis"),
                Svg.Text(left + Svg.Width, Top - 12, panel.Note, "label end"),
                panel.Picture.Filling(new Envelope(left, left + Svg.Width, Top, Top + artist.Height))
            );
        }

        return Encoding.UTF8.GetBytes($"{sheet}\n");
    }

    /// <summary>A feature to a lane, with the columns of the plan's CSV: a line, or a point for demand that stays.</summary>
    /// <exception cref="BadInputException">The locales have no positions.</exception>
    public static async Task<byte[]> ToGeoJsonAsync(RunResults results, CellScore cell, CancellationToken cancellationToken)
    {
        var geography = await results.ReadGeographyAsync(cancellationToken);
        if (geography.Coordinates is null)
        {
            throw new BadInputException(
                "This run has a cost table and no positions, so its plans have no GeoJSON. Use --svg for a heat map, "
                    + "or score it with --locales beside --costs."
            );
        }

        var onSphere = geography.Coordinates == GeographyKind.GreatCircle;
        var places = geography.Locales.ToDictionary(
            locale => locale.Id,
            locale => new Coordinate(onSphere ? Projection.Wrap(locale.X) : locale.X, locale.Y)
        );
        var features = new FeatureCollection();
        foreach (var lane in (await results.ReadPlanAsync(cell.Key, cancellationToken)).Lanes)
        {
            var (from, to) = (places[lane.From], places[lane.To]);
            features.Add(
                new Feature(
                    from.Equals2D(to) ? new Point(from)
                        : onSphere && Math.Abs(to.X - from.X) > 180 ? CutAtDateLine(from, to)
                        : new LineString([from, to]),
                    AttributesOf(lane)
                )
            );
        }

        return [.. JsonSerializer.SerializeToUtf8Bytes(features, Outlines.GeoJson), (byte)'\n'];
    }

    private static AttributesTable AttributesOf(PlanLane lane)
    {
        var attributes = new AttributesTable
        {
            { "from", lane.From },
            { "to", lane.To },
            { "share", lane.Share },
            { "units", lane.Units },
            { "cost", lane.Cost },
        };
        if (lane is { FromPeriod: { } forecast, ToPeriod: { } actual })
        {
            attributes.Add("from_period", forecast.Label);
            attributes.Add("to_period", actual.Label);
        }

        return attributes;
    }

    /// <summary>As RFC 7946 asks, or a GIS would draw the lane the long way round.</summary>
    private static MultiLineString CutAtDateLine(Coordinate from, Coordinate to)
    {
        var (edge, step) = (Math.CopySign(180, from.X), Projection.Wrap(to.X - from.X));
        var latitude = step == 0 ? from.Y : from.Y + ((to.Y - from.Y) * (edge - from.X) / step);
        return new MultiLineString([
            new LineString([from, new Coordinate(edge, latitude)]),
            new LineString([new Coordinate(-edge, latitude), to]),
        ]);
    }
}
