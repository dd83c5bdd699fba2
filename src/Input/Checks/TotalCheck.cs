using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Checks;

/// <summary>Warns of a product or locale whose actuals are the sum of the others', so that every unit counts twice.</summary>
/// <remarks>
/// Each keeps one sum of its actuals, weighted irregularly by where and when they fall. A total's equals that of the rest, and
/// chance all but never makes it so. Such sums can be merged in any order.
/// </remarks>
internal static class TotalCheck
{
    /// <summary>How many levels of sums a hierarchy may have below its total.</summary>
    private const int MostLevels = 4;

    /// <summary>With fewer values, one may be the sum of the others by chance.</summary>
    private const int LeastValues = 4;

    /// <summary>A total among the products does no harm while nothing forecasts it.</summary>
    public static string? OfProducts(Dictionary<string, ProductTally> products) =>
        Note(
            "product",
            TotalsAmong(products.Values.Where(tally => tally.Actuals.Value > 0).Select(tally => (tally.Product, tally.Actuals)))
                .FindAll(id => products[id].Sides.HasFlag(Sides.Both))
        );

    public static string? OfLocales(IReadOnlyList<Locale> locales, WeightedSum[] sums) =>
        Note("locale", TotalsAmong(locales.Select(locale => locale.Id).Zip(sums).Where(entry => entry.Second.Value > 0)));

    private static string? Note(string noun, List<string> totals)
    {
        if (totals is not [var first, ..])
        {
            return null;
        }

        var options = string.Join(' ', totals.Take(5).Select(id => $"--ignore-{noun} {Wording.Argument(id)}"));
        return totals.Count == 1
            ? $"The {noun} {Wording.Quote(first)} looks like the sum of the others, so each unit counts twice. Drop it with {options}."
            : $"The {noun}s {Wording.List(totals, 5)} look like sums of the others, so each unit counts more than once. "
                + $"Drop them with {options}.";
    }

    /// <summary>It goes over the members several times, since a list of a whole catalogue would be large.</summary>
    private static List<string> TotalsAmong(IEnumerable<(string Id, WeightedSum Sum)> members)
    {
        var count = members.Count();
        if (count < 2)
        {
            return [];
        }

        var (all, top) = (members.Sum(member => member.Sum.Value), members.MaxBy(member => member.Sum.Value));

        // Only a large member can be a sum, which spares looking at most names.
        var named = members
            .Where(member => member.Sum.Value >= all / Math.Min(count, 1000) && (TotalLabel.Marks(member.Id) || IsAll(member.Id)))
            .ToList();
        var ofNamed = named.Sum(member => member.Sum.Value);
        var isPlainlyNamed = named.Exists(member => member.Sum.Value == top.Sum.Value && (TotalLabel.Is(member.Id) || IsAll(member.Id)));
        var isLargest = members.Count(member => member.Sum.Value >= top.Sum.Value * (1 - 1e-6)) == 1;
        return isPlainlyNamed || (named.Count > 0 && IsMultiple(ofNamed, all - ofNamed, 0.005))
                ? [.. named.OrderByDescending(member => member.Sum.Value).Select(member => member.Id)]
            : isLargest && top.Sum.Count >= LeastValues && IsMultiple(all - top.Sum.Value, top.Sum.Value, 1e-9) ? [top.Id]
            : [];
    }

    private static bool IsAll(string id) =>
        id is ['a' or 'A', ..]
        && LabelWords.Of(id) is ["all" or "alle"] or ["all", "products" or "items" or "skus" or "stores" or "locations"];

    private static bool IsMultiple(double whole, double part, double tolerance) =>
        Enumerable.Range(1, MostLevels).Any(times => Math.Abs(whole - (times * part)) <= tolerance * whole);
}
