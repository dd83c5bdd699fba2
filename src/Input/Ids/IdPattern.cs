using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Ids;

/// <summary>
/// Splits a series id into product, locale or period, by a template such as <c>{product}_{locale}</c> or a regular expression.
/// </summary>
internal sealed partial class IdPattern
{
    private static readonly Role[] Possible = [Role.Product, Role.Locale, Role.Period];

    private readonly Regex? _regex;

    /// <summary>The text before, between and after a template's parts.</summary>
    private readonly string[] _literals = [];

    private readonly int _locale;
    private readonly int _period;

    public IdPattern(string text)
    {
        Text = text;
        var pieces = Placeholder().Split(text);
        var parts = pieces.Where((_, i) => i % 2 == 1).Select(word => Enum.Parse<Role>(word, ignoreCase: true)).ToArray();
        var literals = pieces.Where((_, i) => i % 2 == 0).ToArray();
        if (parts.Length > 1 && parts.Distinct().Count() == parts.Length && !literals.AsSpan(1..^1).Contains(""))
        {
            (Parts, _literals) = (parts, literals);
        }
        else
        {
            _regex = Compile(text);
            Parts = Array.FindAll(Possible, role => _regex.GroupNumberFromName(ColumnNames.Word(role)) >= 0) is { Length: > 1 } named
                ? named
                : throw Unusable(null);
        }

        (_locale, _period) = (Array.IndexOf(Parts, Role.Locale), Array.IndexOf(Parts, Role.Period));
    }

    public string Text { get; }

    /// <summary>The keys that an id holds, in the order of the ranges that <see cref="Split"/> gives.</summary>
    public Role[] Parts { get; }

    /// <summary>
    /// Splits an id. Where a separator occurs several times, the known locales and what reads as a date tell which is meant.
    /// </summary>
    public IdFit Split(ReadOnlySpan<char> id, LocaleIndex locales, Span<Range> parts)
    {
        if (_regex is not null)
        {
            return Match(id.ToString(), locales, parts);
        }

        if (!id.StartsWith(_literals[0]) || !id.EndsWith(_literals[^1]))
        {
            return IdFit.None;
        }

        var search = new Search(this, id[..^_literals[^1].Length], locales, parts, stackalloc Range[Possible.Length]);
        search.From(part: 0, _literals[0].Length);
        return search.Fit;
    }

    [GeneratedRegex(@"\{(product|locale|period)\}")]
    private static partial Regex Placeholder();

    private IdFit Match(string id, LocaleIndex locales, Span<Range> parts)
    {
        var groups = _regex!.Match(id).Groups;
        for (var i = 0; i < Parts.Length; i++)
        {
            if (
                groups[
                    Parts[i] switch
                    {
                        Role.Product => "product",
                        Role.Locale => "locale",
                        _ => "period",
                    }
                ]
                is not { Length: > 0 } group
            )
            {
                return IdFit.None;
            }

            parts[i] = group.Index..(group.Index + group.Length);
        }

        return _locale >= 0 && locales.Find(id.AsSpan(parts[_locale])) == LocaleIndex.Unknown ? IdFit.UnknownLocale : IdFit.One;
    }

    private Regex Compile(string text)
    {
        try
        {
            // Without backtracking, no pattern can take more than linear time. Python writes (?P<name> for a named group.
            return new Regex(
                $"^(?:{text.Replace("(?P<", "(?<", StringComparison.Ordinal)})$",
                RegexOptions.NonBacktracking | RegexOptions.CultureInvariant
            );
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw Unusable(e);
        }
    }

    private BadInputException Unusable(Exception? cause) =>
        new(
            $"--id-pattern {Wording.Quote(Text)} must be a template such as {{product}}_{{locale}} or {{locale}}_{{period}}, "
                + "or a regular expression such as (?<product>.+)_(?<locale>..) with no lookaround or backreference.",
            cause
        );

    /// <summary>Tries each way to place a template's separators, and keeps the best.</summary>
    private ref struct Search(IdPattern pattern, ReadOnlySpan<char> id, LocaleIndex locales, Span<Range> best, Span<Range> trial)
    {
        /// <summary>The score of a locale that is known. It outweighs any period.</summary>
        private const int Known = 4;

        /// <summary>The ways grow with the square of the separators. An id with more than this is left undecided.</summary>
        private const int MostWays = 2000;

        private readonly ReadOnlySpan<char> _id = id;
        private readonly Span<Range> _best = best;
        private readonly Span<Range> _trial = trial;
        private int _score = -1;
        private int _ways;
        private bool _isTied;

        public readonly IdFit Fit =>
            _score < 0 ? IdFit.None
            : _ways > MostWays ? IdFit.Several
            : pattern._locale >= 0 && _score < Known ? IdFit.UnknownLocale
            : _isTied ? IdFit.Several
            : IdFit.One;

        public void From(int part, int start)
        {
            if (part == pattern.Parts.Length - 1)
            {
                _trial[part] = start.._id.Length;
                _ways++;
                Judge();
                return;
            }

            var separator = pattern._literals[part + 1];
            for (var at = start + 1; at + separator.Length < _id.Length && _ways <= MostWays; at++)
            {
                if (_id[at] == separator[0] && _id[at..].StartsWith(separator))
                {
                    _trial[part] = start..at;
                    From(part + 1, at + separator.Length);
                }
            }
        }

        private void Judge()
        {
            var score =
                pattern._locale < 0 ? 0
                : locales.HasExactly(_id[_trial[pattern._locale]]) ? 2 * Known
                : _score < 2 * Known && locales.Find(_id[_trial[pattern._locale]]) != LocaleIndex.Unknown ? Known
                : 0;

            // Dates are slow to read, so they are only looked at to break a tie.
            var lead =
                score != _score ? score - _score
                : pattern._period < 0 ? 0
                : PeriodScore(_trial) - PeriodScore(_best);
            _isTied = lead == 0 || (_isTied && lead < 0);

            // Among unknown locales, the shortest is the likeliest one to name in the error.
            if (lead > 0 || (lead == 0 && pattern._locale > 0))
            {
                _score = score;
                _trial[..pattern.Parts.Length].CopyTo(_best);
            }
        }

        private readonly int PeriodScore(Span<Range> parts) =>
            PeriodText.Parse(_id[parts[pattern._period]].ToString()) switch
            {
                { Kind: PeriodKind.Label } => 0,
                { Kind: PeriodKind.Number or PeriodKind.ShortMonth } => 1,
                { NamedStep: not null } => 2,
                _ => 3,
            };
    }
}

/// <summary>How an id fits an <see cref="IdPattern"/>.</summary>
internal enum IdFit
{
    None,
    UnknownLocale,
    Several,
    One,
}
