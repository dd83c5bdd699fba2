using GotEval.Contracts;
using GotEval.Input.Ids;

namespace GotEval.Input.Places;

/// <summary>The locales that the user drops. One that the locale or cost table has leaves that too, as if no file had named it.</summary>
internal sealed class IgnoredLocales(IReadOnlyList<string> ids)
{
    private readonly List<string> _spellings = [.. ids];

    /// <summary>Every way to write an ignored locale.</summary>
    public IReadOnlyList<string> Spellings => _spellings;

    /// <summary>The indices of the locales that stay, in ordinal order of id.</summary>
    public int[] Keep(IReadOnlyList<Locale> locales)
    {
        var index = new LocaleIndex(locales, []);
        var dropped = ids.Select(id => index.Find(id)).Where(found => found >= 0).ToHashSet();
        _spellings.AddRange(dropped.SelectMany(i => locales[i].Aliases.Append(locales[i].Id)));
        return [.. Enumerable.Range(0, locales.Count).Except(dropped).OrderBy(i => locales[i].Id, StringComparer.Ordinal)];
    }
}
