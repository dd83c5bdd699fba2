using System.Runtime.InteropServices;
using GotEval.Contracts;

namespace GotEval.Reports.Markup;

/// <summary>What pages and pictures call each locale. Those that would read alike get their id as well.</summary>
internal sealed class LocaleNames(IReadOnlyList<Locale> locales)
{
    private const int Longest = 60;

    private readonly Lazy<string[]> _whole = new(() =>
    {
        var names = locales.Select(locale => locale.Name is { Length: > 0 } name ? name : locale.Id).ToList();
        var uses = names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).ToDictionary(StringComparer.OrdinalIgnoreCase);
        return [.. names.Zip(locales, (name, locale) => uses[name] > 1 && name != locale.Id ? $"{name} ({locale.Id})" : name)];
    });

    private readonly Dictionary<double, string[]> _byWidth = [];
    private string[]? _inText;

    public IReadOnlyList<Locale> Locales => locales;

    public string this[int locale] => (_inText ??= ShortNames.Of(_whole.Value, name => Words.Label(name, Longest)))[locale];

    /// <summary>For a picture. It differs from the names of all locales, shown or not.</summary>
    public string Within(int locale, double width) =>
        (
            CollectionsMarshal.GetValueRefOrAddDefault(_byWidth, width, out _) ??= ShortNames.Of(_whole.Value, name =>
                ShortNames.Within(name, width)
            )
        )[locale];
}
