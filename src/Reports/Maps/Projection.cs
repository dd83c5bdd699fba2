using GotEval.Solvers;
using NetTopologySuite.Geometries;

namespace GotEval.Reports.Maps;

/// <summary>Takes locales' coordinates to a plane with north up. This one leaves them as they are, for planar locales.</summary>
internal class Projection
{
    /// <summary>The least width of a view, so that a single locale does not zoom in without end.</summary>
    public virtual double SmallestView => 0;

    /// <summary>The length of a unit of the plane. Null where that is not known, or differs much across the map.</summary>
    public virtual double? KmPerUnit => null;

    /// <summary>An equal-area projection that suits the points, with its seam in the widest gap between them.</summary>
    public static Projection Around(IReadOnlyList<Coordinate> points)
    {
        var longitudes = points.Select(point => Wrap(point.X)).Order().ToList();
        var (gap, gapEnd) = (longitudes[0] + 360 - longitudes[^1], longitudes[0]);

        // The familiar seam at the date line stays unless another is clearly better.
        var toBeat = 1.5 * gap;
        for (var next = 1; next < longitudes.Count; next++)
        {
            if (longitudes[next] - longitudes[next - 1] is var width && width > toBeat)
            {
                (gap, gapEnd, toBeat) = (width, longitudes[next], width);
            }
        }

        var (south, north, span) = (points.Min(point => point.Y), points.Max(point => point.Y), 360 - gap);
        var centre = new Coordinate(Wrap(gapEnd + (span / 2)), (south + north) / 2);
        return span <= 100 && north - south <= 70 ? new Azimuthal(centre) : new EqualEarth(centre.X);
    }

    /// <summary>A difference of longitudes, the short way round.</summary>
    public static double Wrap(double degrees) => Math.IEEERemainder(degrees, 360);

    public virtual Coordinate Point(Coordinate place) => place;

    /// <summary>The parts of a ring that can be drawn.</summary>
    public virtual IEnumerable<Coordinate[]> Ring(Coordinate[] ring) => [ring];

    /// <summary>A lane's two ends. One that crosses the seam comes twice: leaving by one edge, and arriving by the other.</summary>
    public virtual IEnumerable<Coordinate[]> Lane(Coordinate from, Coordinate to) =>
        [
            [Point(from), Point(to)],
        ];

    /// <summary>Lambert's azimuthal projection of the unit sphere, for regions. It has no seam near its centre.</summary>
    private sealed class Azimuthal(Coordinate centre) : Projection
    {
        private readonly (double Sin, double Cos) _centre = double.SinCosPi(centre.Y / 180);

        public override double SmallestView => 1e-4;

        public override double? KmPerUnit => CostMatrix.EarthRadiusKm;

        public override Coordinate Point(Coordinate place)
        {
            var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(place.Y));
            var (sinLongitude, cosLongitude) = Math.SinCos(double.DegreesToRadians(place.X - centre.X));
            var stretch = Math.Sqrt(2 / Math.Max(1e-9, 1 + (_centre.Sin * sinLatitude) + (_centre.Cos * cosLatitude * cosLongitude)));
            return new(
                stretch * cosLatitude * sinLongitude,
                stretch * ((_centre.Cos * sinLatitude) - (_centre.Sin * cosLatitude * cosLongitude))
            );
        }

        /// <summary>
        /// A ring around the far side of the globe would be turned inside out, so only those that reach the near side count.
        /// </summary>
        public override IEnumerable<Coordinate[]> Ring(Coordinate[] ring) =>
            ring.Where((_, index) => index % 16 == 0).Select(Point).Any(point => (point.X * point.X) + (point.Y * point.Y) < 2)
                ? [Array.ConvertAll(ring, Point)]
                : [];
    }

    /// <summary>The Equal Earth projection of Šavrič, Patterson and Jenny, for the world.</summary>
    private sealed class EqualEarth(double meridian) : Projection
    {
        private const double A1 = 1.340264,
            A2 = -0.081106,
            A3 = 0.000893,
            A4 = 0.003796;

        public override Coordinate Point(Coordinate place) => At(Wrap(place.X - meridian), place.Y);

        /// <summary>Follows the ring without jumps, then draws each turn of the globe that it touches, pressed flat at the seam.</summary>
        public override IEnumerable<Coordinate[]> Ring(Coordinate[] ring)
        {
            var east = new double[ring.Length];
            east[0] = Wrap(ring[0].X - meridian);
            for (var index = 1; index < ring.Length; index++)
            {
                east[index] = east[index - 1] + Wrap(ring[index].X - ring[index - 1].X);
            }

            for (var turn = -360; turn <= 360; turn += 360)
            {
                if (east.Min() + turn < 180 && east.Max() + turn > -180)
                {
                    yield return [.. ring.Select((point, index) => At(Math.Clamp(east[index] + turn, -180, 180), point.Y))];
                }
            }
        }

        public override IEnumerable<Coordinate[]> Lane(Coordinate from, Coordinate to)
        {
            var (start, end, step) = (Wrap(from.X - meridian), Wrap(to.X - meridian), Wrap(to.X - from.X));
            return Math.Abs(end - start) <= 180
                ? base.Lane(from, to)
                :
                [
                    [At(start, from.Y), At(start + step, to.Y)],
                    [At(end - step, from.Y), At(end, to.Y)],
                ];
        }

        private static Coordinate At(double east, double latitude)
        {
            var angle = Math.Asin(Math.Sqrt(3) / 2 * Math.Sin(double.DegreesToRadians(latitude)));
            var square = angle * angle;
            var sixth = square * square * square;
            var slope = A1 + (3 * A2 * square) + (sixth * ((7 * A3) + (9 * A4 * square)));
            return new(
                2 / Math.Sqrt(3) * double.DegreesToRadians(east) * Math.Cos(angle) / slope,
                angle * (A1 + (A2 * square) + (sixth * (A3 + (A4 * square))))
            );
        }
    }
}
