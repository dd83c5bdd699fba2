using System.Globalization;
using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace GotEval.Reports.Maps;

/// <summary>A rectangle of a picture that shows part of a projection, at one scale in both directions.</summary>
internal sealed class Pane
{
    /// <summary>Characters of path data. Detail is given up until outlines fit, however fine the user's file.</summary>
    private const int LongestPath = 700_000;

    private readonly Coordinate _centre;
    private readonly double _scale;

    /// <param name="projection">The projection.</param>
    /// <param name="view">What must be seen, in the projection's plane.</param>
    /// <param name="box">Where, in the picture.</param>
    /// <param name="margin">The space to keep clear inside the box.</param>
    public Pane(Projection projection, Envelope view, Envelope box, double margin)
    {
        (Projection, Box, _centre) = (projection, box, view.Centre);
        var reach = Math.Max(view.Width / (box.Width - (2 * margin)), view.Height / (box.Height - (2 * margin)));
        _scale = Math.Max(reach, projection.SmallestView / box.Width) is > 1e-300 and var step ? 1 / step : 1;
    }

    public Projection Projection { get; }

    public Envelope Box { get; }

    /// <summary>The name of an inset.</summary>
    public string? Title { get; init; }

    /// <summary>What the box shows of the projection's plane.</summary>
    public Envelope View =>
        new(
            _centre.X - (Box.Width / 2 / _scale),
            _centre.X + (Box.Width / 2 / _scale),
            _centre.Y - (Box.Height / 2 / _scale),
            _centre.Y + (Box.Height / 2 / _scale)
        );

    public double? WidthInKm => Box.Width / _scale * Projection.KmPerUnit;

    public Coordinate Place(Coordinate projected) =>
        new(
            Box.MinX + (Box.Width / 2) + ((projected.X - _centre.X) * _scale),
            Box.MinY + (Box.Height / 2) - ((projected.Y - _centre.Y) * _scale)
        );

    /// <summary>The outlines that the box shows, as SVG path data.</summary>
    public string Trace(Outlines outlines)
    {
        var (view, limit) = (View, Box.Copy());
        limit.ExpandBy(4);
        var rings = outlines
            .Rings.SelectMany(Projection.Ring)
            .Where(ring => new Envelope(ring).Intersects(view))
            .Select(ring => Array.ConvertAll(ring, point => Within(limit, Place(point))))
            .ToList();
        for (var tolerance = 0.25; ; tolerance *= 2)
        {
            if (PathOf(rings, tolerance) is { Length: <= LongestPath } path)
            {
                return path;
            }
        }
    }

    /// <summary>What lies outside is pressed onto a frame just out of sight, where simplifying removes it.</summary>
    private static Coordinate Within(Envelope limit, Coordinate point) =>
        new(Math.Clamp(point.X, limit.MinX, limit.MaxX), Math.Clamp(point.Y, limit.MinY, limit.MaxY));

    private static string PathOf(List<Coordinate[]> rings, double tolerance)
    {
        var path = new StringBuilder();
        foreach (var ring in rings.Select(ring => DouglasPeuckerLineSimplifier.Simplify(ring, tolerance)).Where(ring => ring.Length > 3))
        {
            for (var index = 0; index < ring.Length - 1; index++)
            {
                path.Append(CultureInfo.InvariantCulture, $"{(index == 0 ? 'M' : ' ')}{ring[index].X:F1},{ring[index].Y:F1}");
            }

            path.Append('Z');
        }

        return path.ToString();
    }
}
