using GotEval.Input.Fields;
using GotEval.Input.Ids;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Places;

/// <summary>Chooses a locale table's key: by its name where that is sure, and otherwise by what the demand calls its locales.</summary>
internal sealed class LocaleKey
{
    /// <summary>How many columns are tried. Keys stand near the front.</summary>
    public const int MostColumns = 32;

    private const string MeasureWords = "rank order sort priority weight population pop capacity size count aliases";

    private readonly Table _table;
    private readonly ColumnFinder _columns;
    private readonly IReadOnlyList<int> _named;

    /// <param name="table">The table.</param>
    /// <param name="columns">Its columns, without the coordinates.</param>
    /// <param name="earlier">The key of the table's earlier files.</param>
    public LocaleKey(Table table, ColumnFinder columns, string? earlier)
    {
        (_table, _columns) = (table, columns);
        var same = columns.Free.Where(i => table.Header[i] == earlier).ToList();
        var isSettled = columns.IsCertain(Role.Locale) || same.Count > 0;
        _named = isSettled && !columns.IsCertain(Role.Locale) ? same : ByName();
        Possible = isSettled
            ? _named
            : [.. _named.Union(columns.Free.Where(i => !LabelWords.Include(table.Header[i], MeasureWords)).Take(MostColumns))];
    }

    public IReadOnlyList<int> Possible { get; }

    /// <summary>Takes the key, given each possible column's values.</summary>
    public int Choose(Func<int, List<string>> valuesOf, DemandHead demand)
    {
        var values = Possible.ToDictionary(i => i, valuesOf);
        var unique = Possible.Where(i => !values[i].Contains("") && values[i].Distinct().Count() == values[i].Count).ToList();
        if (_columns.IsCertain(Role.Locale) || (_named.Count == 1 && !unique.Except(_named).Any()))
        {
            return Take(_named);
        }

        var indexes = unique.Union(_named).ToDictionary(i => i, i => LocaleIndex.Of(values[i]));
        if (
            _named is [var usual]
            && !IsBare(usual)
            && (
                IsUsual(usual)
                    ? demand.NamesAny(indexes[usual])
                    : unique.Contains(usual) && demand.BestFit(indexes[usual]).Count > 0 && !HasNamesake()
            )
        )
        {
            return Take(_named);
        }

        var fits = unique.Select(i => (Column: i, Fit: demand.BestFit(indexes[i]))).Where(key => key.Fit.Count > 0).ToList();
        var best = fits.GroupBy(key => (IsNamesake(key.Column), key.Fit.Count), key => key.Column).MaxBy(keys => keys.Key)?.ToList() ?? [];

        // Two columns that give each locale the same row are one choice, and a nameless one can only number the rows.
        best = [.. best.OrderByDescending(_named.Contains)];
        best = best.FindAll(i => i == best[0] || !values[i].Select((id, row) => indexes[best[0]].Find(id) == row).All(same => same));
        best = best.Count > 1 ? best.FindAll(i => _table.Header[i].Length > 0) : best;
        if (best.Count > 1)
        {
            var choices = best.OrderBy(IsBare).Take(3).Select(i => $"--column {Wording.Argument($"locales.locale={_table.Header[i]}")}");
            throw _table.HeaderError(
                $"the demand's locales fit each of the columns {_columns.Names(best)}, at different places. "
                    + $"Give {string.Join(" or ", choices)}."
            );
        }

        if (best is [var only] && !best.SequenceEqual(_named))
        {
            _table.File.Note(
                $"read {Wording.Quote(_table.Header[only])} as the locale, since the demand has its values. "
                    + "Otherwise give --column locales.locale=NAME."
            );
        }

        return Take(
            best.Count > 0 ? best
            : _named.Count > 0 || unique.Count > 1 ? _named
            : unique.FindAll(i => LabelWords.Include(_table.Header[i], "id code"))
        );

        bool IsNamesake(int i) =>
            demand.BestFit(indexes[i]) is { Count: > 0, Name.Length: > 0 } fit
            && ColumnNames.Fold(fit.Name) == ColumnNames.Fold(_table.Header[i]);

        bool HasNamesake() => unique.Except(_named).Any(IsNamesake);
    }

    private int Take(IReadOnlyList<int> columns) =>
        columns.Count > 0 ? _columns.Take(Role.Locale, columns) : throw _columns.Missing(Role.Locale);

    private IReadOnlyList<int> ByName()
    {
        var named = _columns.Candidates(Role.Locale, [.. ColumnNames.PlainIds.Select(name => new[] { name })]);

        // Beside "state" or "city", a bare "id" may be the locale or only a row number.
        return !_columns.IsCertain(Role.Locale) && named.Count > 0 && !IsUsual(named[0]) ? [.. _columns.Named("id").Union(named)]
            : named.Count == 0 && _table.Header[0].Length == 0 ? [0]
            : named;
    }

    /// <summary>Whether a column has a name that means a locale and nothing larger, as <c>store</c> does.</summary>
    private bool IsUsual(int column) =>
        ColumnNames.Tiers(Role.Locale).Take(2).Any(names => names.Contains(ColumnNames.Fold(_table.Header[column])));

    /// <summary>Whether a column's name would suit a row number as well.</summary>
    private bool IsBare(int column) => ColumnNames.Fold(_table.Header[column]) is "" or "id" or "key" or "featureid";
}
