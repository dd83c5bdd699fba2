using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Ids;
using GotEval.Input.Phrasing;

namespace GotEval.Running.Sources;

/// <summary>The locales and steps of the run in which held rows are to be scored. It renumbers rows that were read with others.</summary>
internal sealed class RunPlaces(Geography geography, InputOptions options)
{
    private readonly Dictionary<Geography, int[]?> _numbers = new(ReferenceEqualityComparer.Instance);

    public LocaleNumbers Locales { get; } = new(geography);

    public PoolSpan Pool => options.Pool ?? PoolSpan.None;

    /// <summary>Why the last rows that did not fit did not.</summary>
    public string? Misfit { get; private set; }

    /// <summary>The rows by this run's numbers, moved to a step. Null if all are of ignored locales, and lost if it lacks a locale.</summary>
    public LocaleValues? Renumber(LocaleValues rows, Geography from, int step)
    {
        if (!_numbers.TryGetValue(from, out var numbers))
        {
            _numbers[from] = numbers = NumbersOf(from);
        }

        if (numbers is null && step == 0)
        {
            return rows;
        }

        var (places, values, count) = (new List<ushort>(), new List<double>(), from.Locales.Count);
        foreach (var (place, value) in rows.Locales.Zip(rows.Values))
        {
            var locale = numbers?[place % count] ?? place % count;
            if (locale >= 0)
            {
                places.Add((ushort)((((place / count) + step) * geography.Locales.Count) + locale));
                values.Add(value);
            }
            else if (locale != LocaleIndex.Ignored)
            {
                var id = from.Locales[place % count].Id;
                Misfit =
                    $"they would join rows of the locale {Wording.Quote(id)}, which is no longer among the locales. "
                    + $"Add it again, or give --ignore-locale {Wording.Argument(id)}";
                return DemandSides.Lost;
            }
        }

        return places.Count == 0 ? null : new([.. places], [.. values]);
    }

    /// <returns>Null where they are the same.</returns>
    private int[]? NumbersOf(Geography from)
    {
        if (from.Locales.Select(locale => locale.Id).SequenceEqual(geography.Locales.Select(locale => locale.Id)))
        {
            return null;
        }

        var ignored = new LocaleIndex([], options.IgnoredLocales);
        return
        [
            .. from.Locales.Select(locale =>
                Locales.Of(locale.Id) is { } index ? index
                : locale.Aliases.Append(locale.Id).Any(spelling => ignored.Find(spelling) == LocaleIndex.Ignored) ? LocaleIndex.Ignored
                : LocaleIndex.Unknown
            ),
        ];
    }
}
