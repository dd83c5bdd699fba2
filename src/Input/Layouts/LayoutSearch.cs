using System.Text.RegularExpressions;
using GotEval.Contracts;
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
    private readonly LocaleSearch _locales;
    private readonly PeriodSearch _periods;
    private readonly ReadContext _context;
    private readonly DemandLayout _layout = new();
    private readonly TableKind _kind;

    private LayoutSearch(Table table, LocaleIndex locales, ReadContext context)
    {
        (_table, _context, _kind) = (table, context, table.File.Table);
        Role[] keys = [Role.Product, Role.Period, Role.Locale, Role.Id, Role.AsOf];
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
        _locales = new LocaleSearch(table, _columns, locales, context.IdPattern);
        _periods = new PeriodSearch(table, _columns, context.Calendar);
    }

    private bool IsHub => _layout.Kinds is HubRows;

    private Role ValueRole => _kind == TableKind.Actuals ? Role.Actual : Role.Forecast;

    /// <summary>The free columns that could hold demand. A row number cannot, nor what picks the rows.</summary>
    private List<int> Numeric =>
        [
            .. _columns.Free.Where(i =>
                !ColumnNames.IsRowNumber(_table.Header[i])
                && !_context.Filters.Picks(_table, i)
                && _table.ContentOf(i) != ColumnContent.Text
            ),
        ];

    /// <summary>A file's rows as the user means them: with their labels filled in, and without those that they left out.</summary>
    public static Table Reshape(Table table, LocaleIndex locales, ReadContext context) =>
        context.Filters.Apply(HorizonInTarget.Reshape(PivotTable.Reshape(table, locales, context), context.Columns));

    /// <summary>The rows to read, and where their keys and values are.</summary>
    public static (Table Rows, DemandLayout Layout) Find(Table table, LocaleIndex locales, HierarchySums sums, ReadContext context)
    {
        MissingHeader.Refuse(table, locales, context);
        table = Reshape(table, locales, context);
        var search = new LayoutSearch(table, locales, context);
        search.Search();
        search._columns.Describe();
        if (search._layout is not { Id: >= 0 } layout)
        {
            return (table, search._layout);
        }

        var split = new SeriesIds(table, layout.Id, locales, sums, context);
        layout.Product = split.ColumnOf(Role.Product, layout.Product);
        layout.Locale = split.ColumnOf(Role.Locale, layout.Locale);
        layout.Period = split.ColumnOf(Role.Period, layout.Period);
        return (split, layout);
    }

    [GeneratedRegex(@"-(lo|hi|ql|q)-?[0-9.]+$")]
    private static partial Regex IntervalSuffix();

    private static NumberColumn NewAmounts() => new() { DashIsZero = true };

    private void Search()
    {
        _layout.Kinds = _kind == TableKind.Forecasts ? HubRows.Recognise(_table, _columns, _context.Filters) : null;
        if (_kind != TableKind.Actuals)
        {
            _layout.Kinds ??= QuantileRows.Recognise(_table, _columns) ?? (ForecastRows?)SampleRows.Recognise(_table, _columns);
        }

        var spareId = _locales.Fill(_layout);
        var perLocale = _layout.Locale < 0 && !IdHolds(Role.Locale);
        if (perLocale)
        {
            AddWide(Role.Locale, _kind != TableKind.Data && _locales.Wide is { Count: > 0 } wide ? wide : throw _locales.Missing());
        }

        FindProduct(spareId);
        var perPeriod = FindPeriod(mayBeWide: !perLocale);
        FindSeries();
        if (perLocale)
        {
            // Any other numbers stand under a locale that is unknown, and must be named rather than dropped.
            var others = Numeric.FindAll(i => _table.ContentOf(i) == ColumnContent.Numbers);
            NoteSkipped(others.FindAll(IsTotal), "are totals");
            AddWide(Role.Locale, others.FindAll(i => !IsTotal(i)));
        }
        else if (perPeriod)
        {
            AddWide(Role.Period, PeriodColumns());
            NoteSkipped(Numeric, "are not periods");
        }
        else
        {
            TakeValueColumns();
        }

        if (_layout.Product < 0 && !IdHolds(Role.Product) && _context.Options.Duplicates != DuplicateRule.Fail && _columns.Free.Any())
        {
            _table.File.Note(
                "has no product column, so all rows are one product. "
                    + $"If {_columns.Names(_columns.Free, 3)} is the product, give --column product=NAME."
            );
        }
    }

    private bool IdHolds(Role role) => _layout.Id >= 0 && _context.IdPattern!.Parts.Contains(role);

    private bool IsTotal(int column) => TotalLabel.Marks(_table.Header[column]);

    private void FindProduct(int spareId)
    {
        if (!IdHolds(Role.Product))
        {
            // In forecast hubs the target is what is forecast. Elsewhere it is a number.
            _layout.Product =
                _columns.Find(Role.Product) is var product and >= 0 ? product
                : _columns.Named("target").FindAll(i => _table.ContentOf(i) == ColumnContent.Text) is [_] target
                    ? _columns.Take(Role.Product, target)
                : _columns.Take(Role.Product, spareId < 0 ? [] : [spareId]);
        }
    }

    /// <summary>Finds the period's column, or returns true if the table has a column for each period.</summary>
    private bool FindPeriod(bool mayBeWide)
    {
        if (IdHolds(Role.Period))
        {
            return false;
        }

        _layout.Period =
            IsHub && _columns.Chosen(Role.Period).Count == 0 && _columns.Named("targetenddate") is [_] end
                ? _columns.Take(Role.Period, end)
                : _periods.FindNamed();
        if (_layout.Period < 0 && mayBeWide && PeriodColumns().Count > 0)
        {
            return true;
        }

        _layout.Period = _layout.Period < 0 ? _periods.FindByValues() : _layout.Period;
        if (
            _columns.Named("year").Count > 0
            && ColumnNames.Fold(_table.Header[_layout.Period]) is "week" or "month" or "day" or "period"
            && _table.ContentOf(_layout.Period) == ColumnContent.Numbers
        )
        {
            _table.File.Note(
                "the column of years is not read, so equal periods of different years are one. "
                    + "If there are several years, write periods as 2025-W03 or 2025-01."
            );
        }

        return false;
    }

    private void FindSeries()
    {
        _layout.AsOf = _periods.FindPublication();
        if (_kind != TableKind.Actuals)
        {
            _layout.Model = _columns.Find(Role.Model);
            _layout.Horizon = _columns.Find(Role.Horizon);
            _layout.Cutoff = _layout.Horizon < 0 ? _periods.FindCutoff() : -1;
            _layout.FileModel =
                IsHub ? HubRows.ModelOf(_table.File.Name)
                : _context.Options.ModelFromFileName ? PathSearch.Stem(_table.File.Name)
                : null;
        }
    }

    /// <summary>The columns that are each one period's.</summary>
    private List<int> PeriodColumns()
    {
        var hasValueColumn =
            _columns.Chosen(ValueRole).Count > 0 || _columns.Named([ColumnNames.Word(ValueRole), .. ColumnNames.Quantities]).Count > 0;
        var dated = _columns.Free.Where(i => _context.Calendar.Format.IsOnCalendar(_table.Header[i])).ToList();

        // Beside months or dates, a quarter is their sum.
        dated = dated.TrueForAll(IsQuarter) ? dated : dated.FindAll(i => !IsQuarter(i));
        return _kind == TableKind.Data ? []
            : dated.Count > 0 ? [.. dated.Union(Numeric.Where(i => _table.Header[i].All(char.IsAsciiDigit)))]
            : hasValueColumn ? []
            : Numeric.FindAll(i =>
                !IsTotal(i) && (_table.Header[i].Any(char.IsAsciiDigit) || MonthNames.Find(_table.Header[i].ToLowerInvariant()) is not null)
            );

        bool IsQuarter(int column) => _context.Calendar.Format.Read(_table.Header[column]).Kind == PeriodKind.Quarter;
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
            _layout.Values.Add(new(actual >= 0 ? actual : throw MissingValues(Role.Actual), IsActual: true, NewAmounts()));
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
            _layout.Values.Add(new(forecast, IsActual: false, NewAmounts()));
        }
        else
        {
            var rest = Numeric
                .Except(_columns.Named(["y", .. ColumnNames.Tiers(Role.Actual).SelectMany(names => names)]))
                .Where(i => !HoldsOnlyDashes(i))
                .ToList();
            var intervals = rest.FindAll(i => IntervalSuffix().IsMatch(_table.Header[i]));
            AddModels(
                _layout.Model < 0 && rest.Except(intervals).ToList() is { Count: > 0 } models ? models : throw MissingValues(Role.Forecast)
            );
            NoteSkipped(intervals, "are bounds of intervals");
            NoteSkipped([.. _columns.Free.Where(i => _table.ContentOf(i) == ColumnContent.Text || HoldsOnlyDashes(i))], "hold text");
        }
    }

    /// <summary>Such a column is more likely one of remarks than a model that forecasts nothing.</summary>
    private bool HoldsOnlyDashes(int column) =>
        _table.ContentOf(column) == ColumnContent.Nothing && _table.Head(column).Any(text => NumberText.IsDash(text));

    private int FindForecast()
    {
        // Among Nixtla's columns, "Mean" is one more model.
        if (
            _columns.Chosen(Role.Forecast).Count == 0
            && _columns.Named("forecast").Count == 0
            && _layout.Model < 0
            && _layout.Period >= 0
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
        return _columns.Take(Role.Forecast, quantities.Count == 0 || _layout.Model >= 0 || IsHub ? quantities : [.. quantities, .. others]);
    }

    private void AddModels(List<int> columns)
    {
        _table.File.Describe("shape", "a column per model");
        _table.File.Note(
            $"read {_columns.Names(columns)} as {(columns.Count == 1 ? "a model" : "a model each")}. "
                + "To choose, give --column forecast=NAME for each."
        );
        _columns.Take("models", columns);
        _layout.Values.AddRange(columns.Select(column => new ValueColumn(column, IsActual: false, NewAmounts(), Role.Model)));
    }

    private void AddWide(Role key, List<int> columns)
    {
        _table.File.Describe("shape", $"a column per {ColumnNames.Word(key)}");

        // These columns are one column of values, folded, so they share a decimal mark.
        var numbers = _layout.Values.FirstOrDefault()?.Numbers ?? NewAmounts();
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
                : _kind == TableKind.Data
                    ? ". If forecasts and actuals are rows of their own, give the file as --forecasts and as --actuals, each with a --where"
                : ""
        );
}
