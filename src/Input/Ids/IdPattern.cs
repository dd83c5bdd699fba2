using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Ids;

/// <summary>Splits a series id into product and locale, by a template such as <c>{product}_{locale}</c> or a regular expression.</summary>
internal sealed class IdPattern
{
    private const string Product = "{product}";
    private const string Locale = "{locale}";

    private readonly string _text;
    private readonly Regex? _regex;
    private readonly bool _localeFirst;
    private readonly string _prefix = "";
    private readonly string _separator = "";
    private readonly string _suffix = "";

    public IdPattern(string text)
    {
        _text = text;
        var (product, locale) = (text.IndexOf(Product, StringComparison.Ordinal), text.IndexOf(Locale, StringComparison.Ordinal));
        if (
            product >= 0
            && locale >= 0
            && text.Split([Product, Locale], StringSplitOptions.None) is [var prefix, { Length: > 0 } separator, var suffix]
        )
        {
            (_prefix, _separator, _suffix, _localeFirst) = (prefix, separator, suffix, locale < product);
            return;
        }

        try
        {
            // Without backtracking, no pattern can take more than linear time. Python writes (?P<name> for a named group.
            _regex = new Regex(
                $"^(?:{text.Replace("(?P<", "(?<", StringComparison.Ordinal)})$",
                RegexOptions.NonBacktracking | RegexOptions.CultureInvariant
            );
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw Unusable(e);
        }

        if (_regex.GroupNumberFromName("product") < 0 || _regex.GroupNumberFromName("locale") < 0)
        {
            throw Unusable(null);
        }
    }

    /// <summary>
    /// Splits the id in the current row. Where the separator occurs several times, the known locales tell which one it is.
    /// </summary>
    public (Range Product, Range Locale) Split(Table table, int column, LocaleIndex locales)
    {
        var id = table.Id(column, "id");
        if (_regex is not null)
        {
            return
                _regex.Match(id.ToString()) is { Success: true, Groups: var groups }
                && groups["product"] is { Length: > 0 } product
                && groups["locale"] is { Length: > 0 } locale
                ? (product.Index..(product.Index + product.Length), locale.Index..(locale.Index + locale.Length))
                : throw Misfit(table, column);
        }

        var (best, bestFit, tied) = (default((Range Product, Range Locale)), -1, false);
        var end = id.StartsWith(_prefix) && id.EndsWith(_suffix) ? id.Length - _suffix.Length : 0;
        for (var at = _prefix.Length + 1; at + _separator.Length < end; at++)
        {
            if (id[at..].StartsWith(_separator))
            {
                var (left, right) = (_prefix.Length..at, (at + _separator.Length)..end);
                var split = _localeFirst ? (Product: right, Locale: left) : (Product: left, Locale: right);
                var fit =
                    locales.HasExactly(id[split.Locale]) ? 2
                    : bestFit < 2 && locales.Find(id[split.Locale]) != LocaleIndex.Unknown ? 1
                    : 0;
                tied = fit == bestFit ? fit > 0 : tied && fit < bestFit;

                // Among unknown locales, the shortest is the likeliest one to name in the error.
                (best, bestFit) = fit > bestFit || (fit == bestFit && !_localeFirst) ? (split, fit) : (best, bestFit);
            }
        }

        return bestFit < 0 ? throw Misfit(table, column)
            : tied
                ? throw table.Error(
                    column,
                    $"{Wording.Quote(id)} splits into a product and a locale in two ways. "
                        + "Give --id-pattern a regular expression that allows only one."
                )
            : best;
    }

    private InputException Misfit(Table table, int column) =>
        table.Error(
            column,
            $"{Wording.Quote(table.Text(column))} does not fit --id-pattern {Wording.Quote(_text)}. Correct the id or the pattern."
        );

    private BadInputException Unusable(Exception? cause) =>
        new(
            $"--id-pattern {Wording.Quote(_text)} must be a template such as {Product}_{Locale}, "
                + "or a regular expression such as (?<product>.+)_(?<locale>..) with no lookaround or backreference.",
            cause
        );
}
