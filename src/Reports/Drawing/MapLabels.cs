using System.Xml.Linq;
using GotEval.Reports.Markup;
using NetTopologySuite.Geometries;

namespace GotEval.Reports.Drawing;

/// <summary>Sets names beside their circles, each with a line to its own, inside the picture and clear of each other.</summary>
internal static class MapLabels
{
    public const double Widest = 230;

    private const double HalfHeight = 11;

    private static readonly double[] Gaps = [7, 22, 44, 70];

    /// <summary>In half turns from the right, with y down. Above and below come first, since they leave no doubt.</summary>
    private static readonly double[] Directions = [-0.5, 0.5, 0, 1, -0.25, -0.75, 0.25, 0.75];

    /// <summary>A name that finds no room is left to the table and the pointer.</summary>
    public static IEnumerable<XElement> Of(IReadOnlyList<(string Name, Disc Disc)> named, IReadOnlyList<Disc> all, double height)
    {
        var (picture, taken, lines) = (new Envelope(2, Svg.Width - 2, 2, height - 2), new List<Envelope>(), new List<LineString>());
        foreach (var (name, disc) in named)
        {
            var free = (
                from gap in Gaps
                from direction in Directions
                select SpotAt(disc, gap, direction, ShortNames.WidthOf(name) / 2)
            ).Where(spot =>
                picture.Contains(spot.Room)
                && !taken.Exists(room => room.Intersects(spot.Room) || Crosses(spot.Line, room))
                && !lines.Exists(line => Crosses(line, spot.Room))
                && !named.Any(other => other.Disc.Touches(spot.Room))
            );
            if (
                free.MinBy(spot => spot.Line.Length + all.Where(other => other.Touches(spot.Room)).Sum(other => 4 * other.Radius))
                is var (room, line)
            )
            {
                taken.Add(room);
                lines.Add(line);
                yield return Svg.Element("g")
                    .Holding(
                        Svg.Path(Svg.Data($"M{disc.Centre.X:F1},{disc.Centre.Y:F1}L{line[1].X:F1},{line[1].Y:F1}"), "leader"),
                        TextIn(room, line[1], name)
                    );
            }
        }
    }

    /// <summary>The width is a guess, so the text keeps to the side at which its line ends.</summary>
    private static XElement TextIn(Envelope room, Coordinate end, string name) =>
        Svg.Text(
            end.X,
            room.Centre.Y + 6,
            Words.Isolated(name),
            Math.Abs(end.X - room.Centre.X) < 1 ? "name"
                : end.X < room.Centre.X ? "name start"
                : "name end"
        );

    private static Spot SpotAt(Disc disc, double gap, double direction, double halfWidth)
    {
        var (sin, cos) = double.SinCosPi(direction);
        var end = new Coordinate(disc.Centre.X + ((disc.Radius + gap) * cos), disc.Centre.Y + ((disc.Radius + gap) * sin));
        var (x, y) = (end.X + (Math.Sign(cos) * halfWidth), end.Y + (Math.Sign(sin) * HalfHeight));
        var start = new Coordinate(disc.Centre.X + (disc.Radius * cos), disc.Centre.Y + (disc.Radius * sin));
        return new(new Envelope(x - halfWidth, x + halfWidth, y - HalfHeight, y + HalfHeight), new LineString([start, end]));
    }

    private static bool Crosses(LineString line, Envelope room) => line.Intersects(line.Factory.ToGeometry(room));

    private sealed record Spot(Envelope Room, LineString Line);
}

/// <summary>A circle on a map.</summary>
internal sealed record Disc(Coordinate Centre, double Radius)
{
    public bool Touches(Envelope room) => room.Distance(new Envelope(Centre)) < Radius;
}
