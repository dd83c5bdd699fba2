using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>Points of a sphere as unit vectors, so that a distance costs one inverse sine.</summary>
internal sealed class SpherePoints
{
    private readonly (double X, double Y, double Z)[] _points;
    private readonly double _radius;

    public SpherePoints(ReadOnlySpan<double> latitudes, ReadOnlySpan<double> longitudes, double radius)
    {
        _radius = radius;
        _points = new (double, double, double)[latitudes.Length];
        for (var point = 0; point < _points.Length; point++)
        {
            if (Math.Abs(latitudes[point]) > 90)
            {
                throw new ArgumentException($"The latitude of point {point} is not between -90 and 90 degrees.", nameof(latitudes));
            }

            var (height, ring) = double.SinCosPi(latitudes[point] / 180);
            var (sin, cos) = double.SinCosPi(longitudes[point] / 180);
            _points[point] = (ring * cos, ring * sin, height);
        }
    }

    [MethodImpl(Hot.Loop)]
    public void WriteDistances(int from, Span<double> distances)
    {
        var (x, y, z) = _points[from];
        for (var to = 0; to < distances.Length; to++)
        {
            var other = _points[to];
            var halfChord = HalfLength(x - other.X, y - other.Y, z - other.Z);

            // Near the antipode the inverse sine loses half its digits, so measure from there.
            var halfAngle = halfChord < 0.9 ? Math.Asin(halfChord) : Math.Acos(HalfLength(x + other.X, y + other.Y, z + other.Z));
            distances[to] = 2 * _radius * halfAngle;
        }
    }

    [MethodImpl(Hot.Inline)]
    private static double HalfLength(double x, double y, double z) => Math.Sqrt((x * x) + (y * y) + (z * z)) / 2;
}
