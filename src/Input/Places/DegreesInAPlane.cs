using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Places;

/// <summary>
/// Warns of x and y that look like longitude and latitude, as GIS tools export them. A plane would distort their distances.
/// </summary>
internal static class DegreesInAPlane
{
    public static void Note(Table table, int x, int y, List<Locale> locales)
    {
        if (locales.Count < 2 || locales.Count(PlacedLocale.IsPrecise) * 2 <= locales.Count)
        {
            return;
        }

        var (xs, ys) = (Extent.Of(locales.ConvertAll(locale => locale.X)), Extent.Of(locales.ConvertAll(locale => locale.Y)));
        var (longitude, latitude) = ys.Reach <= 90 ? (x, y) : (y, x);

        // A plane of one's own has its origin at a corner or in the middle. Places on Earth lie off to one side, or span the globe.
        if (
            Math.Max(xs.Reach, ys.Reach) <= 180
            && Math.Min(xs.Reach, ys.Reach) <= 90
            && (xs.IsAside || ys.IsAside || (xs.Width > 180 && ys.Reach <= 80))
        )
        {
            table.File.Note(
                $"{Wording.Quote(table.Header[x])} and {Wording.Quote(table.Header[y])} look like degrees, "
                    + "but were read as points in a plane. "
                    + $"For degrees give --column {Wording.Argument($"longitude={table.Header[longitude]}")} --column "
                    + $"{Wording.Argument($"latitude={table.Header[latitude]}")}, "
                    + $"and for a plane --column {Wording.Argument($"x={table.Header[x]}")}."
            );
        }
    }

    private readonly record struct Extent(double Least, double Most)
    {
        public double Width => Most - Least;

        public double Reach => Math.Max(-Least, Most);

        public bool IsAside => Math.Max(Least, -Most) > Math.Max(5, Width / 2);

        public static Extent Of(List<double> values) => new(values.Min(), values.Max());
    }
}
