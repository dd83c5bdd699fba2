using GotEval.Contracts;

namespace GotEval.Reports.Markup;

/// <summary>What pages and pictures call each locale. Those that would read alike get their id as well.</summary>
internal sealed class LocaleNames(IReadOnlyList<Locale> locales)
{
    private const int Longest = 60;

    private readonly Lazy<string[]> _names = new(() =>
    {
        var names = locales.Select(locale => locale.Name is { Length: > 0 } name ? name : locale.Id).ToList();
        var uses = names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).ToDictionary(StringComparer.OrdinalIgnoreCase);
        return ShortNames.Of(
            [.. names.Zip(locales, (name, locale) => uses[name] > 1 && name != locale.Id ? $"{name} ({locale.Id})" : name)],
            Longest
        );
    });

    public IReadOnlyList<Locale> Locales => locales;

    public string this[int locale] => _names.Value[locale];
}
