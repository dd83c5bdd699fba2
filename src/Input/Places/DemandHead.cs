using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Tables;

namespace GotEval.Input.Places;

/// <summary>The locales that the demand's first rows name. They tell which column of a locale table is its key.</summary>
internal sealed class DemandHead(InputSet input, ReadContext context)
{
    private List<(string Name, List<string> Values)>? _columns;

    /// <summary>The demand's column that names the most of these locales, if any mostly does.</summary>
    public (string Name, int Count) BestFit(LocaleIndex locales) =>
        Sightings(locales)
            .Where(column => locales.Fits(column.Values))
            .Select(column => (column.Name, Count: locales.CountAmong(column.Values)))
            .DefaultIfEmpty(("", 0))
            .MaxBy(fit => fit.Item2);

    public bool NamesAny(LocaleIndex locales) => Sightings(locales).Any(column => locales.CountAmong(column.Values) > 0);

    private IEnumerable<(string Name, List<string> Values)> Sightings(LocaleIndex locales)
    {
        _columns ??= Read();
        return context.IdPattern is { } pattern && Array.IndexOf(pattern.Parts, Role.Locale) is var part and >= 0
            ? _columns.Concat(
                _columns.Select(column =>
                    ("", column.Values.Select(id => LocaleIn(id, pattern, part)).OfType<string>().Distinct().ToList())
                )
            )
            : _columns;

        string? LocaleIn(string id, IdPattern split, int at)
        {
            var parts = new Range[split.Parts.Length];
            return split.Split(id, locales, parts) == IdFit.None ? null : id[parts[at]];
        }
    }

    private List<(string Name, List<string> Values)> Read()
    {
        var (kind, sources) =
            input.Forecasts.Count > 0 ? (TableKind.Forecasts, input.Forecasts)
            : input.Data.Count > 0 ? (TableKind.Data, input.Data)
            : (TableKind.Actuals, input.Actuals);
        if (context.Peek(kind, sources) is not { } table)
        {
            return [];
        }

        var columns = new ColumnFinder(table, context.Columns, Role.Locale, Role.Product, Role.Period, Role.Forecast, Role.Actual);
        var named = columns.Candidates(Role.Locale);
        var isSure = columns.IsCertain(Role.Locale) || columns.Named(ColumnNames.Tiers(Role.Locale).ElementAt(1)).Count > 0;
        var possible = isSure
            ? named
            : [.. columns.Free.Where(i => !ColumnNames.IsNoLocale(table.Header[i]) && !ColumnNames.IsRowNumber(table.Header[i]))];

        // In a table with a column per locale, the header names them.
        List<string> wide = isSure ? [] : [.. possible.Where(i => table.ContentOf(i) != ColumnContent.Text).Select(i => table.Header[i])];
        return [.. possible.Take(LocaleKey.MostColumns).Select(i => (table.Header[i], table.Examples(i))), ("", wide)];
    }
}
