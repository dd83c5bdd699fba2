using GotEval.Input.Phrasing;

namespace GotEval.Input.Places;

/// <summary>Warns of a far-off locale that would lie among the others with its coordinates swapped or a sign changed.</summary>
/// <remarks>It is only a warning, since a real outpost can mirror the rest by chance.</remarks>
internal static class BentCoordinates
{
    private const int MostNamed = 5;

    public static void Note(PlacedLocale[] locales)
    {
        if (locales.Length < 4 || locales.All(locale => double.IsInteger(locale.Locale.X) && double.IsInteger(locale.Locale.Y)))
        {
            return;
        }

        // Medians are not moved by the few points that are in doubt.
        var centre = (Median(locales.Select(locale => locale.Locale.X)), Median(locales.Select(locale => locale.Locale.Y)));
        var distances = Array.ConvertAll(locales, locale => PlacedLocale.Distance(locale.Point, centre));
        var usual = 3 * Median(distances);
        var radius = distances.Where(distance => distance <= usual).Max();

        // A few points say less about how far their region reaches.
        var reach = radius * (locales.Length < 12 ? 2.5 : 1.25);
        var suspects =
            from pair in locales.Zip(distances)
            where pair.Second > 2 * radius
            let repair = Repairs(pair.First.Point).MinBy(repair => PlacedLocale.Distance(repair.Point, centre))
            where PlacedLocale.Distance(repair.Point, centre) <= Math.Min(reach, pair.Second / 2.5)
            select (Suspect: pair.First, Distance: pair.Second, Repair: repair);
        foreach (var (suspect, distance, (fault, point)) in suspects.Take(MostNamed))
        {
            suspect.File.Note(
                $"the locale {Wording.Quote(suspect.Locale.Id)} on {suspect.File.At(suspect.Line)} is "
                    + $"{Wording.Number((long)distance)} km from the middle of the others. "
                    + $"If {fault}, write latitude {Wording.Value(point.Y)} and longitude {Wording.Value(point.X)}, "
                    + $"or drop it with --ignore-locale {Wording.Argument(suspect.Locale.Id)}."
            );
        }
    }

    private static IEnumerable<(string Fault, (double X, double Y) Point)> Repairs((double X, double Y) at) =>
        new (string Fault, (double X, double Y) Point)[]
        {
            ("its longitude has the wrong sign", (-at.X, at.Y)),
            ("its latitude has the wrong sign", (at.X, -at.Y)),
            ("both its signs are wrong", (-at.X, -at.Y)),
            ("its latitude and longitude are swapped", (at.Y, at.X)),
        }.Where(repair => Math.Abs(repair.Point.Y) <= 90);

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
