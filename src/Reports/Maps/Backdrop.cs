using System.Globalization;
using System.Xml.Linq;
using GotEval.Reports.Markup;
using GotEval.Scoring.Demand;
using NetTopologySuite.Geometries;
using OxyPlot.Axes;

namespace GotEval.Reports.Maps;

/// <summary>What lies under a map's marks: outlines and a scale bar, or for a plane a grid with its coordinates.</summary>
internal static class Backdrop
{
    public static IEnumerable<XElement> Of(MapLayout layout, Outlines? own) =>
        layout.Panes.Select(pane =>
        {
            var box = pane.Box;
            var isBare = own is null && layout.IsLocal && pane.Title is null;
            var frame = Svg.Nested(box).Holding(Svg.Rectangle(box, isBare ? "ground" : "sea"));
            if (own is not null)
            {
                frame.Add(Svg.Path(pane.Trace(own), "land"));
            }
            else if (!layout.IsPlanar && !isBare)
            {
                frame.Add(
                    pane.Title is null ? Svg.Path(pane.Trace(Outlines.Countries), "land") : null,
                    Svg.Path(pane.Trace(Outlines.States), "land")
                );
            }

            return frame.Holding(
                layout.IsPlanar ? Grid(pane) : null,
                pane is { Title: null, WidthInKm: { } width } ? ScaleBar(box, width, layout.InMiles) : null,
                Svg.Rectangle(box, "frame"),
                pane.Title is null ? null : Svg.Text(box.MinX + 4, box.MaxY - 5, pane.Title, "tick")
            );
        });

    private static XElement ScaleBar(Envelope box, double widthInKm, bool inMiles)
    {
        var width = widthInKm / (inMiles ? GeographyCosts.KilometresPerMile : 1);
        var (length, left, bottom) = (RoundUp(width / 10), box.MinX + 10, box.MaxY - 8);
        return Svg.Element("g")
            .Holding(
                Svg.Path(Svg.Data($"M{left:F1},{bottom - 5:F1}v5h{length / width * box.Width:F1}v-5"), "scale"),
                Svg.Text(
                    left + 4,
                    bottom - 6,
                    length < 1 && !inMiles ? Svg.Data($"{1000 * length:0} m") : Svg.Data($"{length:#,0.###} {(inMiles ? "mi" : "km")}"),
                    "tick"
                )
            );
    }

    /// <summary>To 2, 5 or 10 times a power of ten.</summary>
    private static double RoundUp(double rough)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return power
            * (rough / power) switch
            {
                > 5 => 10,
                > 2 => 5,
                _ => 2,
            };
    }

    private static IEnumerable<XElement> Grid(Pane pane)
    {
        var (view, box) = (pane.View, pane.Box);
        var step = RoundUp(Math.Max(view.Width, view.Height) / 7);
        if (!double.IsNormal(step) || view.Width <= 0 || view.Height <= 0)
        {
            yield break;
        }

        foreach (var x in AxisUtilities.CreateTickValues(view.MinX, view.MaxX, step))
        {
            var at = pane.Place(new Coordinate(x, 0)).X;
            yield return Svg.Path(Svg.Data($"M{at:F1},0V{box.MaxY:F1}"), "grid");
            yield return Svg.Text(at + 3, box.MaxY - 5, Tick(x), "tick");
        }

        foreach (var y in AxisUtilities.CreateTickValues(view.MinY, view.MaxY, step))
        {
            var at = pane.Place(new Coordinate(0, y)).Y;
            yield return Svg.Path(Svg.Data($"M0,{at:F1}H{box.MaxX:F1}"), "grid");
            yield return Svg.Text(4, at - 4, at < box.MaxY - 20 ? Tick(y) : "", "tick");
        }
    }

    private static string Tick(double value) => (value + 0.0).ToString("G9", CultureInfo.InvariantCulture);
}
