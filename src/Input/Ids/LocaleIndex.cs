using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Ids;

/// <summary>Finds a locale by its id: exactly, or else by case, alias or number where only one locale fits.</summary>
internal sealed class LocaleIndex
{
    public const int Ignored = -1;
    public const int Unknown = -2;
    public const int Ambiguous = -3;

    private readonly IReadOnlyList<Locale> _locales;
    private readonly string[] _ignored;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _exact = new Dictionary<string, int>().GetAlternateLookup<
        ReadOnlySpan<char>
    >();
    private readonly Dictionary<string, int> _loose = [];

    /// <param name="locales">The locales, whose places in this list are their indices.</param>
    /// <param name="ignored">Ids whose rows are dropped.</param>
    public LocaleIndex(IReadOnlyList<Locale> locales, IEnumerable<string> ignored)
    {
        (_locales, _ignored) = (locales, [.. ignored]);
        for (var i = 0; i < locales.Count; i++)
        {
            _exact[locales[i].Id] = i;
            foreach (var spelling in locales[i].Aliases.Append(locales[i].Id))
            {
                AddLoose(spelling, i);
            }
        }

        foreach (var id in _ignored)
        {
            _exact[FieldText.Trim(id)] = Ignored;
            AddLoose(id, Ignored);
        }
    }

    public static LocaleIndex Of(IEnumerable<string> ids) => new([.. ids.Select(id => new Locale(id))], []);

    /// <summary>A silo's copy of the submitter's index. It finds the same locales, but lacks the names that explain an error.</summary>
    public static LocaleIndex Of(ReadSetup setup) =>
        new([.. setup.Locales.Select(spellings => new Locale(spellings[0]) { Aliases = spellings[1..] })], setup.IgnoredLocales)
        {
            KeyName = setup.KeyName,
        };

    public ReadSetup ToSetup(ReadSizes sizes) =>
        new([.. _locales.Select(locale => locale.Aliases.Prepend(locale.Id).ToArray())], _ignored, KeyName, sizes);

    /// <summary>The name of the column that the ids came from.</summary>
    public string KeyName { get; init; } = "";

    /// <summary>Whether most of a column's distinct values are locales. A few may be misspelt, or a national total.</summary>
    public bool Fits(IReadOnlyCollection<string> values) => CountAmong(values) is var known and > 0 && known * 3 >= values.Count * 2;

    public int CountAmong(IEnumerable<string> values) => values.Count(value => Find(value) != Unknown);

    public bool HasExactly(ReadOnlySpan<char> id) => _exact.ContainsKey(id);

    /// <summary>The locale's index, or one of the negative constants.</summary>
    public int Find(ReadOnlySpan<char> id) => _exact.TryGetValue(id, out var index) ? index : _loose.GetValueOrDefault(Loosen(id), Unknown);

    /// <summary>Why an id that is unknown or ambiguous is so, and the remedy.</summary>
    public string Explain(ReadOnlySpan<char> id)
    {
        var loose = Loosen(id);
        var quoted = Wording.Quote(id);
        if (Find(id) == Ambiguous)
        {
            var fits = _exact.Dictionary.Where(entry =>
                Loosen(entry.Key) == loose || (entry.Value >= 0 && _locales[entry.Value].Aliases.Any(alias => Loosen(alias) == loose))
            );
            return $"the locale {quoted} could be any of {Wording.List(fits.Select(entry => entry.Key))}. Write it exactly as one of them.";
        }

        var argument = id.Length <= 60 && id.ToString().All(c => char.IsLetterOrDigit(c) || c is '_' or '.') ? id.ToString() : quoted;
        return _locales.FirstOrDefault(locale => locale.Name is not null && Loosen(locale.Name) == loose) is { } named
            ? $"the locale {quoted} is the name of {Wording.Quote(named.Id)}, but not its id. "
                + "Use ids, or call the locale table's column of names \"aliases\"."
            : $"the locale {quoted} is not among the locales ({Wording.List(_locales.Select(locale => locale.Id), 4)}). "
                + $"Correct it, add it to them, or drop its rows with --ignore-locale {argument}.";
    }

    private static string Loosen(ReadOnlySpan<char> id)
    {
        var text = FieldText.Narrow(FieldText.Trim(id).ToString());
        return FieldText.WholeNumber(text) ?? text.Replace('\u2019', '\'').Replace('\u2013', '-').ToUpperInvariant();
    }

    private void AddLoose(string spelling, int index)
    {
        var loose = Loosen(spelling);
        _loose[loose] = _loose.GetValueOrDefault(loose, index) == index ? index : Ambiguous;
    }
}
