using GotEval.Input.Fields;
using GotEval.Input.Ids;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>
/// Finds where a demand table keeps its locales: in a column known by name or by its values, in a series id, or in its header.
/// </summary>
internal sealed class LocaleSearch(Table table, ColumnFinder columns, LocaleIndex locales, IdPattern? pattern)
{
    /// <summary>Longer texts are remarks, and slow to try every template on.</summary>
    private const int LongestHinted = 120;

    private static readonly string[] IdOrders =
    [
        "product locale period",
        "locale product period",
        "period locale product",
        "period product locale",
        "product period locale",
        "locale period product",
        "product locale",
        "locale product",
    ];

    /// <summary>The columns that are each one locale's.</summary>
    public List<int> Wide =>
        [.. columns.Free.Where(i => locales.Find(table.Header[i]) != LocaleIndex.Unknown && table.ContentOf(i) != ColumnContent.Text)];

    /// <summary>Sets the layout's locale or id, unless the table has a column per locale. Returns a series id that is left over.</summary>
    public int Fill(DemandLayout layout)
    {
        if (pattern is not null && (layout.Id = FindSplitId(pattern)) >= 0 && pattern.Parts.Contains(Role.Locale))
        {
            return -1;
        }

        var named = columns.Candidates(Role.Locale);
        var ids = columns.Candidates(Role.Id).Where(id => id != layout.Id).Take(1).ToList();
        if (named.Count > 0)
        {
            layout.Locale =
                columns.IsCertain(Role.Locale) || (named is [var only] && !IsForeign(only))
                    ? columns.Take(Role.Locale, named)
                    : TakeByValues(named);
        }
        else if (ids.Count > 0 && Wide.Count <= 1 && !(IsForeign(ids[0]) && Fitting().Count == 1))
        {
            layout.Locale = columns.Take(Role.Locale, ids);
            layout.LocaleHint = SplitHint(ids[0])
                ?? " If it holds a product and a locale, split it with --id-pattern, such as --id-pattern \"{product}_{locale}\".";
            return -1;
        }
        else if (Wide.Count == 0)
        {
            layout.Locale = TakeByValues([]);
        }

        return ids.FirstOrDefault(-1);
    }

    public InputException Missing() =>
        columns.Missing(
            Role.Locale,
            columns.Free.Where(i => table.ContentOf(i) == ColumnContent.Text).Select(SplitHint).FirstOrDefault(hint => hint is not null)
                is { } split
                ? "." + split.TrimEnd('.')
                : ""
        );

    /// <summary>The id that the pattern is for. A table that has those keys in columns of their own has none.</summary>
    private int FindSplitId(IdPattern split)
    {
        var ownRole = split.Parts.Contains(Role.Locale) ? Role.Locale : Role.Period;
        if (columns.IsCertain(ownRole))
        {
            return -1;
        }

        if (columns.Candidates(Role.Id).Count > 0 || columns.Candidates(ownRole).Count > 0)
        {
            return columns.Find(Role.Id);
        }

        var fitting = columns
            .Free.Where(i => table.Examples(i).Exists(id => split.Split(id, locales, new Range[split.Parts.Length]) == IdFit.One))
            .ToList();
        var items = columns.Named("itemid");
        return columns.Take(
            Role.Id,
            fitting.Count == 1 ? fitting
                : Wide.Count == 0 && Fitting().Count == 0 ? items
                : []
        );
    }

    /// <summary>Whether a column has values, and none is a locale.</summary>
    private bool IsForeign(int column) => table.Examples(column) is { Count: > 0 } values && locales.CountAmong(values) == 0;

    /// <summary>The columns that hold locales. One that is named as the locale table's key displaces the others.</summary>
    private List<int> Fitting()
    {
        var free = columns.Free.Where(i => !ColumnNames.IsNoLocale(table.Header[i]) && !ColumnNames.IsRowNumber(table.Header[i])).ToList();
        return free.FindAll(i => ColumnNames.Fold(table.Header[i]) == ColumnNames.Fold(locales.KeyName) && !IsForeign(i)) is [_] namesake
            ? namesake
            : free.FindAll(i => locales.Fits(table.Examples(i)));
    }

    /// <summary>Takes the one column that holds locales. Failing that, the names decide, or say why they cannot.</summary>
    private int TakeByValues(IReadOnlyList<int> named)
    {
        // Small numbers fit numbered locales by chance, so they do not overrule a name.
        var fitting = Fitting()
            .FindAll(i =>
                named.Count == 0 || named.Contains(i) || table.ContentOf(i) == ColumnContent.Text || table.Header[i] == locales.KeyName
            );
        if (fitting is not [var only] || named.Except(fitting).Any(i => !IsForeign(i)))
        {
            return columns.Take(Role.Locale, named.Count > 0 ? named : fitting);
        }

        table.File.Note(
            $"read {Wording.Quote(table.Header[only])} as the locale, since its values are the locales'. "
                + "Otherwise give --column locale=NAME."
        );
        return columns.Take(Role.Locale, fitting);
    }

    /// <summary>The template that splits a column's ids into a known locale and the rest, as advice.</summary>
    private string? SplitHint(int column)
    {
        var ids = table.Examples(column).FindAll(id => id.Length <= LongestHinted);
        var templates =
            from separator in ids.SelectMany(id => id).Where(c => !char.IsLetterOrDigit(c)).Distinct().Take(8)
            from order in IdOrders
            where order.Count(c => c == ' ') == 1 || columns.Candidates(Role.Period).Count == 0
            select new IdPattern(string.Join(separator, order.Split(' ').Select(word => $"{{{word}}}")));
        var parts = new Range[3];
        var fitting = templates
            .Where(template => ids.Count(id => template.Split(id, locales, parts) == IdFit.One) * 2 > ids.Count)
            .ToList();
        if ((fitting.Find(FindsDate) ?? fitting.FirstOrDefault()) is not { } found)
        {
            return null;
        }

        var rest = ids.Find(id => found.Split(id, locales, parts) == IdFit.One)![parts[Array.IndexOf(found.Parts, Role.Product)]];
        var text =
            found.Parts.Length == 2 && PeriodText.Parse(rest).Kind is not (PeriodKind.Label or PeriodKind.Number)
                ? found.Text.Replace("product", "period", StringComparison.Ordinal)
                : found.Text;
        return $" If {Wording.Quote(table.Header[column])} holds several keys, split it with --id-pattern {Wording.Argument(text)}.";

        bool FindsDate(IdPattern template) =>
            Array.IndexOf(template.Parts, Role.Period) is >= 0 and var period
            && template.Split(ids[0], locales, parts) == IdFit.One
            && PeriodText.Parse(ids[0][parts[period]]).Kind is not (PeriodKind.Label or PeriodKind.Number);
    }
}
