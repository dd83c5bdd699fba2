using System.Xml.Linq;
using GotEval.Reports.Markup;
using NetTopologySuite.Geometries;
using NetTopologySuite.Mathematics;

namespace GotEval.Reports.Drawing;

/// <summary>An arrow as one filled shape. It bends a little, so that lanes along the same line stay apart.</summary>
internal static class Arrow
{
    private const double Bend = 0.14;

    public static XElement Between(Coordinate from, Coordinate to, double width)
    {
        Vector2D start = new(from),
            tip = new(to);
        var along = tip - start;
        if (along.Length() < 1)
        {
            return Svg.Circle(to, width / 2, "arrow");
        }

        var control = start + (along * 0.5) + (along.RotateByQuarterCircle(3) * Bend);
        var heading = (tip - control).Normalize();
        var head = Math.Min(6 + (1.5 * width), 0.45 * along.Length());
        var neck = tip - (heading * head);
        var side = heading.RotateByQuarterCircle(1);
        Vector2D tail = side * (width / 6),
            half = side * (width / 2),
            barb = side * ((width / 2) + (0.35 * head));
        return Svg.Path(
            $"M{At(start + tail)}Q{At(control + half)} {At(neck + half)}L{At(neck + barb)} {At(tip)} {At(neck - barb)} "
                + $"{At(neck - half)}Q{At(control - half)} {At(start - tail)}Z",
            "arrow"
        );
    }

    private static string At(Vector2D point) => Svg.Data($"{point.X:F1},{point.Y:F1}");
}
