using System.Text.RegularExpressions;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Periods;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>Tells the shape of a demand table from its header: a row per value, or a column per model, period or locale.</summary>
internal sealed partial class LayoutSearch
{
    private readonly Table _table;
    private readonly ColumnFinder _columns;
    private readonly LocaleIndex _locales;
    private readonly ReadContext _context;
    private readonly DemandLayout _layout = new();
    private readonly TableKind _kind;

    private LayoutSearch(Table table, LocaleIndex locales, ReadContext context)
    {
        (_table, _locales, _context, _kind) = (table, locales, context, table.File.Table);
        Role[] keys = [Role.Product, Role.Period, Role.Locale, Role.Id];
        Role[] forecasts = [Role.Forecast, Role.Model, Role.Horizon, Role.Cutoff];
        _columns = new ColumnFinder(
            table,
            context.Columns,
            _kind switch
            {
                TableKind.Forecasts => [.. keys, .. forecasts],
                TableKind.Actuals => [.. keys, Role.Actual],
                _ => [.. keys, .. forecasts, Role.Actual],
            }
        );
    }

    private Role ValueRole => _kind == TableKind.Actuals ? Role.Actual : Role.Forecast;

    /// <summary>The free columns that could hold demand. A row number cannot.</summary>
    private List<int> Numeric =>
        [
            .. _columns
                .Free.Except(_columns.Named("index", "unnamed0", "indexlevel0", "level0", "rowid"))
                .Where(i => _table.ContentOf(i) != ColumnContent.Text),
        ];

    public static DemandLayout Find(Table table, LocaleIndex locales, ReadContext context)
    {
        var search = new LayoutSearch(table, locales, context);
        search.Search();
        search._columns.Describe();
        return search._layout;
    }

    [GeneratedRegex(@"-(lo|hi|ql|q)-?[0-9.]+$")]
    private static partial Regex IntervalSuffix();

    private void Search()
    {
        _layout.Hub = _kind == TableKind.Forecasts ? HubRows.Recognise(_table, _columns) : null;
        var id = FindLocale();
        var perLocale = _layout.Locale < 0 && _layout.Id < 0;
        if (perLocale)
        {
            TakeLocaleColumns();
        }

        FindKeys(id);
        if (perLocale)
        {
            // Any other numbers stand under a locale that is unknown, and must be named rather than dropped.
            AddWide(
                Role.Locale,
                _layout.Period >= 0
                    ? Numeric.FindAll(i => _table.ContentOf(i) == ColumnContent.Numbers)
                    : throw _columns.Missing(Role.Period)
            );
        }
        else if (_layout.Period < 0)
        {
            TakePeriodColumns();
        }
        else
        {
            TakeValueColumns();
        }

        if (_layout.Product < 0 && _layout.Id < 0 && _context.Options.Duplicates == Contracts.DuplicateRule.Sum && _columns.Free.Any())
        {
            _table.File.Note(
                "has no product column, so all rows are one product. "
                    + $"If {_columns.Names(_columns.Free, 3)} is the product, give --column product=NAME."
            );
        }
    }

    /// <summary>Finds the locale, which a series id may hold. Returns a series id that is left over.</summary>
    private int FindLocale()
    {
        if (
            _context.IdPattern is not null
            && _columns.Chosen(Role.Locale).Count == 0
            && _columns.Named("locale").Count == 0
            && (_layout.Id = _columns.Find(Role.Id)) >= 0
        )
        {
            return -1;
        }

        _layout.Locale = _columns.Find(Role.Locale);
        var ids = _columns.Chosen(Role.Id).Concat(_columns.Named([.. ColumnNames.Tiers(Role.Id).First()])).Take(1).ToList();
        if (_layout.Locale >= 0 || ids.Count == 0 || _columns.Free.Count(IsLocale) > 1)
        {
            return ids.FirstOrDefault(-1);
        }

        _layout.Locale = _columns.Take(Role.Locale, ids);
        _layout.LocaleHint =
            " If it holds a product and a locale, split it with --id-pattern, such as --id-pattern \"{product}_{locale}\".";
        return -1;
    }

    private void FindKeys(int spareId)
    {
        if (_layout.Id < 0)
        {
            // In forecast hubs the target is what is forecast. Elsewhere it is a number.
            _layout.Product =
                _columns.Find(Role.Product) is var product and >= 0 ? product
                : _columns.Named("target").FindAll(i => _table.ContentOf(i) == ColumnContent.Text) is [_] target
                    ? _columns.Take(Role.Product, target)
                : _columns.Take(Role.Product, spareId < 0 ? [] : [spareId]);
        }

        _layout.Period =
            _layout.Hub is not null && _columns.Chosen(Role.Period).Count == 0 && _columns.Named("targetenddate") is [_] end
                ? _columns.Take(Role.Period, end)
                : _columns.Find(Role.Period);
        if (
            _layout.Period >= 0
            && _columns.Named("year").Count > 0
            && ColumnNames.Fold(_table.Header[_layout.Period]) is "week" or "month" or "day" or "period"
            && _table.ContentOf(_layout.Period) == ColumnContent.Numbers
        )
        {
            _table.File.Note(
                "the column of years is not read, so equal periods of different years are one. "
                    + "If there are several years, write periods as 2025-W03 or 2025-01."
            );
        }

        if (_kind != TableKind.Actuals)
        {
            _layout.Model = _columns.Find(Role.Model);
            _layout.Horizon = _columns.Find(Role.Horizon);
            _layout.Cutoff = _layout.Horizon < 0 ? _columns.Find(Role.Cutoff) : -1;
            _layout.FileModel =
                _layout.Hub is not null ? HubRows.ModelOf(_table.File.Name)
                : _context.Options.ModelFromFileName ? PathSearch.Stem(_table.File.Name)
                : null;
        }
    }

    private bool IsLocale(int column) =>
        _locales.Find(_table.Header[column]) != LocaleIndex.Unknown && _table.ContentOf(column) != ColumnContent.Text;

    private void TakeLocaleColumns()
    {
        var columns = _columns.Free.Where(IsLocale).ToList();
        if (columns.Count == 0 || _kind == TableKind.Data)
        {
            throw _columns.Missing(Role.Locale);
        }

        _table.File.Describe("shape", "a column per locale");
        AddWide(Role.Locale, columns);
    }

    private void TakePeriodColumns()
    {
        var hasValueColumn =
            _columns.Chosen(ValueRole).Count > 0 || _columns.Named([ColumnNames.Word(ValueRole), .. ColumnNames.Quantities]).Count > 0;
        var dated = _columns
            .Free.Where(i => _context.DateFormat.Read(_table.Header[i]).Kind is not (PeriodKind.Label or PeriodKind.Number))
            .ToList();
        var periods =
            dated.Count > 0
                ? dated.Union(Numeric.Where(i => _table.Header[i].All(char.IsAsciiDigit))).ToList()
                : Numeric.FindAll(i =>
                    _table.Header[i].Any(char.IsAsciiDigit) || MonthNames.Find(_table.Header[i].ToLowerInvariant()) is not null
                );
        if (periods.Count == 0 || _kind == TableKind.Data || (hasValueColumn && dated.Count == 0))
        {
            throw _columns.Missing(Role.Period);
        }

        _table.File.Describe("shape", "a column per period");
        AddWide(Role.Period, periods);
        NoteSkipped(Numeric, "are not periods");
    }

    private void TakeValueColumns()
    {
        if (_kind != TableKind.Forecasts)
        {
            // Beside a forecast, or in the table of actuals, a plain quantity is what happened. So is y, unless it is a coordinate.
            var actual = _columns.Find(
                Role.Actual,
                _columns.Named("x").Count > 0 ? ColumnNames.Quantities : ["y", .. ColumnNames.Quantities]
            );
            _layout.Values.Add(new(actual >= 0 ? actual : throw MissingValues(Role.Actual), IsActual: true, new NumberColumn()));
        }

        if (_kind == TableKind.Actuals)
        {
            return;
        }

        if (_columns.Chosen(Role.Forecast) is { Count: > 1 } chosen && _layout.Model < 0)
        {
            AddModels([.. chosen]);
        }
        else if (FindForecast() is var forecast and >= 0)
        {
            _layout.Values.Add(new(forecast, IsActual: false, new NumberColumn()));
        }
        else
        {
            var rest = Numeric.Except(_columns.Named(["y", .. ColumnNames.Tiers(Role.Actual).SelectMany(names => names)])).ToList();
            var intervals = rest.FindAll(i => IntervalSuffix().IsMatch(_table.Header[i]));
            AddModels(
                _layout.Model < 0 && rest.Except(intervals).ToList() is { Count: > 0 } models ? models : throw MissingValues(Role.Forecast)
            );
            NoteSkipped(intervals, "are bounds of intervals");
            NoteSkipped([.. _columns.Free.Where(i => _table.ContentOf(i) == ColumnContent.Text)], "hold text");
        }
    }

    private int FindForecast()
    {
        // Among Nixtla's columns, "Mean" is one more model.
        if (
            _columns.Chosen(Role.Forecast).Count == 0
            && _columns.Named("forecast").Count == 0
            && _layout.Model < 0
            && ColumnNames.Fold(_table.Header[_layout.Period]) == "ds"
            && _columns.Named("mean", "median").Count > 0
        )
        {
            return -1;
        }

        if (_columns.Find(Role.Forecast) is var named and >= 0)
        {
            return named;
        }

        // Beside other numbers, "sales" may be the forecast, or the actuals that those are forecasts of.
        var quantities = _columns.Named(ColumnNames.Quantities);
        var others = Numeric
            .Except(quantities)
            .Except(_columns.Named("actual", "actuals"))
            .Where(i => _table.ContentOf(i) == ColumnContent.Numbers);
        return _columns.Take(
            Role.Forecast,
            quantities.Count == 0 || _layout.Model >= 0 || _layout.Hub is not null ? quantities : [.. quantities, .. others]
        );
    }

    private void AddModels(List<int> columns)
    {
        _table.File.Describe("shape", "a column per model");
        _table.File.Note(
            $"read {_columns.Names(columns)} as {(columns.Count == 1 ? "a model" : "a model each")}. "
                + "To choose, give --column forecast=NAME for each."
        );
        _columns.Take("models", columns);
        _layout.Values.AddRange(columns.Select(column => new ValueColumn(column, IsActual: false, new NumberColumn(), Role.Model)));
    }

    private void AddWide(Role key, List<int> columns)
    {
        // These columns are one column of values, folded, so they share a decimal mark.
        var numbers = _layout.Values.FirstOrDefault()?.Numbers ?? new NumberColumn();
        _columns.Take(ColumnNames.Word(key) + "s", columns);
        _layout.Values.AddRange(columns.Select(column => new ValueColumn(column, _kind == TableKind.Actuals, numbers, key)));
    }

    private void NoteSkipped(List<int> columns, string reason)
    {
        if (columns.Count > 0)
        {
            _table.File.Note($"skipped the columns that {reason}: {_columns.Names(columns)}.");
        }
    }

    private InputException MissingValues(Role role) =>
        _columns.Missing(
            role,
            _kind != TableKind.Data && _columns.Named(role == Role.Actual ? "forecast" : "actual").Count > 0
                ? ", or check whether --forecasts and --actuals are swapped"
                : ""
        );
}
