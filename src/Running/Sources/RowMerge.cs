using GotEval.Contracts.Demand;

namespace GotEval.Running.Sources;

/// <summary>Joins the rows of one side of a product, locale by locale.</summary>
internal static class RowMerge
{
    /// <summary>The later rows in place of the earlier ones with their locales, or added to them.</summary>
    public static LocaleValues? Of(LocaleValues? earlier, LocaleValues? later, bool adds)
    {
        if (earlier is null || later is null)
        {
            return earlier ?? later;
        }

        if (earlier.IsLost() || later.IsLost())
        {
            return DemandSides.Lost;
        }

        var (locales, values) = (
            new ushort[earlier.Locales.Length + later.Locales.Length],
            new double[earlier.Locales.Length + later.Locales.Length]
        );
        int old = 0,
            @new = 0,
            count = 0;
        for (; old < earlier.Locales.Length || @new < later.Locales.Length; count++)
        {
            var order =
                old == earlier.Locales.Length ? 1
                : @new == later.Locales.Length ? -1
                : earlier.Locales[old] - later.Locales[@new];
            locales[count] = order < 0 ? earlier.Locales[old] : later.Locales[@new];
            values[count] =
                order < 0 ? earlier.Values[old]
                : order == 0 && adds ? earlier.Values[old] + later.Values[@new]
                : later.Values[@new];
            (old, @new) = (old + (order <= 0 ? 1 : 0), @new + (order >= 0 ? 1 : 0));
        }

        return new(locales[..count], values[..count]);
    }

    /// <summary>The sum of a pool's periods, in their order. A locale with rows for fewer than so many of them is unknown.</summary>
    public static LocaleValues? Pool(List<LocaleValues> parts, int leastParts)
    {
        var sum = parts.Aggregate(default(LocaleValues), (earlier, part) => Of(earlier, part, adds: true));
        if (sum is null || sum.IsLost() || leastParts < 2)
        {
            return sum;
        }

        var counts = parts.SelectMany(part => part.Locales).CountBy(locale => locale).ToDictionary();
        return sum with { Values = [.. sum.Locales.Zip(sum.Values, (locale, value) => counts[locale] < leastParts ? double.NaN : value)] };
    }
}
