using GotEval.Input.Phrasing;

namespace GotEval.Input.Places;

/// <summary>Refuses a locale at 0, 0, which geocoders write for an address that they cannot find. Scores would mostly measure it.</summary>
internal static class FailedGeocode
{
    /// <summary>No land is this near to 0, 0.</summary>
    private const double OpenSeaKm = 500;

    public static void Refuse(PlacedLocale[] locales)
    {
        var lost = Array.FindAll(locales, locale => locale.Point == (0, 0));
        var others = Array.FindAll(locales, locale => locale.Point != (0, 0));
        if (lost is not [var first, ..] || others.Length < 2)
        {
            return;
        }

        var gap = others.Min(other => PlacedLocale.Distance(other.Point, (0, 0)));
        var spread = others.Max(other => PlacedLocale.Distance(other.Point, others[0].Point));
        if (
            gap > OpenSeaKm
            && (others.Count(other => PlacedLocale.IsPrecise(other.Locale)) * 2 > others.Length || (others.Length > 2 && gap > spread))
        )
        {
            var more =
                lost.Length > 1
                    ? $" So {(lost.Length > 2 ? "are" : "is")} {Wording.List(lost[1..].Select(locale => locale.Locale.Id), 5)}."
                    : "";
            throw first.File.Error(
                first.Line,
                null,
                $"the locale {Wording.Quote(first.Locale.Id)} is at 0, 0, in the Atlantic, as when a geocoder fails.{more} "
                    + "Correct it, or drop it with "
                    + string.Join(' ', lost.Take(6).Select(locale => $"--ignore-locale {Wording.Argument(locale.Locale.Id)}"))
                    + ". "
                    + "If it really is there, write 0.0001."
            );
        }
    }
}
