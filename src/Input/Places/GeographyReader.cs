using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;
using GotEval.Solvers;

namespace GotEval.Input.Places;

/// <summary>Reads the locale table or the cost table. Given both, the costs decide the scores, and the locales serve the maps.</summary>
internal static class GeographyReader
{
    public static (Geography Geography, LocaleIndex Index) Read(InputSet input, double? costScale, ReadContext context)
    {
        if (input.Locales.Count + input.Costs.Count == 0)
        {
            throw new BadInputException(
                "There are no locales. Give --locales with a table of coordinates (or us-states), or --costs with a table of costs."
            );
        }

        var ignored = new IgnoredLocales(input.Options.IgnoredLocales);
        var (geography, keyName) =
            input.Costs.Count == 0
                ? LocaleTable.Read(input, ignored, context)
                : (CostTable.Read(input.Costs, ignored, costScale, context), "");
        var file = context.Files.First();
        if (geography.Locales.Count == 0)
        {
            // Validation cannot go on without locales, and may have said why already.
            throw context.Problems.All is [.., var cause]
                ? cause
                : file.Error(file.WhyEmpty ?? "no locale could be read from this table. It needs a row for each.");
        }

        if (LongestLane(geography) is var longest && Math.Max(longest, Math.Pow(longest, input.Options.CostPower)) > CostMatrix.MaxCost)
        {
            throw file.Error(
                $"costs of up to {Wording.Value(longest)}, to the power {Wording.Value(input.Options.CostPower)}, "
                    + $"pass the limit of {Wording.Value(CostMatrix.MaxCost)}. Use a larger unit, or a lower --cost-power."
            );
        }

        if (input is { Locales.Count: > 0, Costs.Count: > 0 })
        {
            geography = Place(geography, LocaleTable.Read(input, ignored, context).Geography, context);
        }

        geography = geography with { Unit = UnitOf(geography.Kind, input.Options.Unit), CostPower = input.Options.CostPower };
        return (geography, new LocaleIndex(geography.Locales, ignored.Spellings) { KeyName = keyName });
    }

    public static void RequireFewLocales(int count, FileReading file, long? line)
    {
        if (count > CostMatrix.MaxLocales)
        {
            throw file.Error(
                line,
                null,
                $"there are more than {Wording.Number(CostMatrix.MaxLocales)} locales, which is the limit. Group them into larger areas."
            );
        }
    }

    /// <summary>Gives a cost table's locales their names and positions. A map that lacked some of them would hide their errors.</summary>
    private static Geography Place(Geography costs, Geography places, ReadContext context)
    {
        var index = new LocaleIndex(places.Locales, []);
        var found = costs.Locales.Select(locale => index.Find(locale.Id) is >= 0 and var at ? places.Locales[at] : null).ToList();
        var unplaced = costs.Locales.Where((_, at) => found[at] is not { X: var x, Y: var y } || !double.IsFinite(x + y)).ToList();
        if (unplaced.Count > 0)
        {
            context.Note(
                $"--locales has no position for {Wording.List(unplaced.Select(locale => locale.Id))}, which --costs has. "
                    + "So the report shows heat maps in place of maps."
            );
        }

        return costs with
        {
            Locales =
            [
                .. costs.Locales.Zip(found, (locale, place) =>
                    unplaced.Count > 0 ? locale with { Name = place?.Name } : locale with { Name = place!.Name, X = place.X, Y = place.Y }
                ),
            ],
            PlacedAs = unplaced.Count > 0 ? null : places.Kind,
            Outlines = unplaced.Count > 0 ? null : places.Outlines,
        };
    }

    /// <summary>A bound on every finite cost.</summary>
    private static double LongestLane(Geography geography)
    {
        var longest = geography.Kind switch
        {
            GeographyKind.GreatCircle => Math.PI * CostMatrix.EarthRadiusKm,
            _ => double.Hypot(Extent(locale => locale.X), Extent(locale => locale.Y)),
        };
        foreach (var cost in geography.GivenCosts.Span)
        {
            longest = cost > longest && double.IsFinite(cost) ? cost : longest;
        }

        return longest;

        double Extent(Func<Locale, double> coordinate) => geography.Locales.Max(coordinate) - geography.Locales.Min(coordinate);
    }

    private static string UnitOf(GeographyKind kind, string? unit) =>
        kind != GeographyKind.GreatCircle
            ? Wording.Escape(unit, 40)
            : unit?.ToLowerInvariant() switch
            {
                null or "" or "km" => "km",
                "mi" or "miles" => "mi",
                _ => throw new BadInputException($"--unit {Wording.Quote(unit)} is not known for latitudes and longitudes. Use km or mi."),
            };
}
