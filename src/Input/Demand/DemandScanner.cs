using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Layouts;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Demand;

/// <summary>Reads the rows of one file into its <see cref="DemandTable"/>. This is the hot loop: it allocates only for a new key.</summary>
internal sealed class DemandScanner
{
    private readonly Table _table;
    private readonly DemandTable _demand;
    private readonly ReadContext _context;
    private readonly DemandLayout _layout;
    private readonly LocaleColumn _locales;
    private readonly IgnoredProducts? _ignoredProducts;
    private readonly PeriodColumn _periods;
    private readonly ValueColumn[] _values;

    /// <summary>For each value column, the locale or period that its name gives.</summary>
    private readonly int[] _namedKeys;
    private readonly bool _isPerLocale;
    private readonly bool _refuseNegatives;
    private readonly LabelTable _models = new();
    private readonly LabelTable _horizons = new();
    private readonly Dictionary<SliceKey, int> _firstSlices = [];
    private SliceKey _lastKey;
    private int _lastFirstSlice = -1;

    private DemandScanner(Table table, DemandTable demand, LocaleIndex locales, ReadContext context)
    {
        (_table, _demand, _context) = (table, demand, context);
        _layout = LayoutSearch.Find(table, locales, context);
        _locales = new LocaleColumn(table, locales, _layout.LocaleHint, context.Problems);
        _ignoredProducts = context.Options.IgnoredProducts is { Count: > 0 } ignored ? new(ignored) : null;
        _periods = new PeriodColumn(table.File);
        _values = [.. _layout.Values];
        _isPerLocale = _values[0].Names == Role.Locale;
        _refuseNegatives = context.Options.Negative == NegativeRule.Fail;
        _namedKeys = Array.ConvertAll(_values, value => value.Names switch
            {
                Role.Locale => _locales.Find(table.Header[value.Column], table.HeaderLine, value.Column),
                Role.Period => _periods.Add(table.Header[value.Column], table.HeaderLine, null),
                _ => -1,
            });
        demand.Periods.Add(_periods);
    }

    public static void Scan(Table table, DemandTable demand, LocaleIndex locales, ReadContext context)
    {
        var scanner = new DemandScanner(table, demand, locales, context);
        context.Problems.ForEachRow(table, scanner.ReadRow);
        NumberColumn.Settle(table, [.. scanner._values.Select(value => value.Numbers).Distinct()], context.Options.DecimalMark);
    }

    [MethodImpl(Hot.Loop)]
    private void ReadRow()
    {
        var (table, layout) = (_table, _layout);
        var precedence = layout.Hub is null ? 0 : layout.Hub.Judge(table, layout.Period);
        if (precedence == HubRows.Skipped)
        {
            return;
        }

        var product = layout.Product < 0 ? [] : table.Text(layout.Product);
        var locale = layout.Locale < 0 ? [] : table.Text(layout.Locale);
        var period = layout.Period < 0 ? [] : table.Text(layout.Period);
        if (!(IsId(product, layout.Product) && IsId(locale, layout.Locale) && IsId(period, layout.Period)))
        {
            SkipOrRefuse();
            return;
        }

        if (layout.Id >= 0)
        {
            var parts = _context.IdPattern!.Split(table, layout.Id, _locales.Index);
            product = table.Text(layout.Id)[parts.Product];
            locale = table.Text(layout.Id)[parts.Locale];
        }

        if (_ignoredProducts?.Contains(product) == true)
        {
            table.File.Skip(table.Line, "of ignored products");
            _demand.HasIgnoredProducts = true;
            return;
        }

        var rowLocale = _isPerLocale ? 0 : _locales.Find(locale, table.Line, Math.Max(layout.Locale, layout.Id));
        if (rowLocale < 0)
        {
            _demand.IgnoredRows += rowLocale == LocaleIndex.Ignored ? 1 : 0;
            return;
        }

        var firstSlice = FirstSlice(period);
        var productIndex = _demand.Products.Add(product);
        if (product.IsEmpty)
        {
            _demand.FileWithoutProducts ??= table.File;
        }

        for (var i = 0; i < _values.Length; i++)
        {
            var valueLocale = _isPerLocale ? _namedKeys[i] : rowLocale;
            if (valueLocale < 0)
            {
                _demand.IgnoredRows += valueLocale == LocaleIndex.Ignored ? 1 : 0;
                continue;
            }

            // Adding zero turns -0 into 0, so that equal demand has equal bits.
            var value = _values[i].Numbers.Read(table, _values[i].Column, out var form) + 0.0;
            if (double.IsInfinity(value) || (_refuseNegatives && value < 0))
            {
                throw BadValue(_values[i].Column, value);
            }

            ref var row = ref _demand.Rows.Append();
            (row.Value, row.Form, row.Line, row.Precedence) = (value, form, (uint)table.Line, (byte)precedence);
            (row.Product, row.Locale, row.Slice) = (productIndex, (ushort)valueLocale, _isPerLocale ? firstSlice : firstSlice + i);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static bool IsId(ReadOnlySpan<char> text, int column) => column < 0 || text.Length is > 0 and <= InputLimits.IdLength;

    /// <summary>The slice of the current row's first value. Its other values have the slices that follow.</summary>
    [MethodImpl(Hot.Inline)]
    private int FirstSlice(ReadOnlySpan<char> period)
    {
        var (table, layout) = (_table, _layout);
        var key = new SliceKey(
            layout.Period < 0 ? -1 : _periods.Add(period, table, layout.Period),
            layout.Cutoff < 0 ? -1 : _periods.Add(table.Id(layout.Cutoff, "cutoff"), table, layout.Cutoff),
            layout.Model < 0 ? -1 : _models.Add(Optional(layout.Model, "model")),
            layout.Horizon < 0 ? -1 : _horizons.Add(Optional(layout.Horizon, "horizon"))
        );
        if (!key.Equals(_lastKey) || _lastFirstSlice < 0)
        {
            ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(_firstSlices, key, out var exists);
            first = exists ? first : AddSlices(key);
            (_lastKey, _lastFirstSlice) = (key, first);
        }

        return _lastFirstSlice;
    }

    [MethodImpl(Hot.Inline)]
    private ReadOnlySpan<char> Optional(int column, string role) =>
        _table.Text(column) is { Length: <= InputLimits.IdLength } text ? text : throw _table.BadId(column, role);

    private int AddSlices(SliceKey key)
    {
        if (_models.Count > 1 && (_models.Labels[key.Model].Length == 0 || _models.Labels[0].Length == 0))
        {
            _table.File.Note("some rows name no model, and are scored as a model of their own.");
        }

        var first = _demand.Slices.Count;
        for (var i = 0; i < (_isPerLocale ? 1 : _values.Length); i++)
        {
            var value = _values[i];
            var model =
                value.Names == Role.Model ? _table.Header[value.Column]
                : key.Model < 0 ? _layout.FileModel
                : _models.Labels[key.Model];
            var period = value.Names == Role.Period ? _namedKeys[i] : key.Period;
            _demand.Slices.Add(
                new Slice(_periods, period, key.Cutoff, model, key.Horizon < 0 ? null : _horizons.Labels[key.Horizon], value)
            );
        }

        return first;
    }

    /// <summary>Deals with a row that lacks part of its key. Only a spreadsheet's grand total may.</summary>
    private void SkipOrRefuse()
    {
        (int Column, string Role)[] keys = [(_layout.Product, "product"), (_layout.Period, "period"), (_layout.Locale, "locale")];
        var texts = keys.Where(key => key.Column >= 0)
            .Select(key => key.Column)
            .Append(0)
            .Select(column => _table.Text(column).ToString())
            .ToList();
        if (texts.Any(text => text.Length > 0) && texts.All(text => text.Length == 0 || ColumnNames.IsTotal(text)))
        {
            _table.File.Skip(_table.Line, "of totals");
            return;
        }

        var (column, role) = keys.First(key => key.Column >= 0 && !IsId(_table.Text(key.Column), key.Column));
        throw _table.BadId(column, role);
    }

    private InputException BadValue(int column, double value) =>
        _table.Error(
            column,
            Wording.Quote(_table.Text(column))
                + (
                    double.IsInfinity(value)
                        ? " is infinite. Demand must be finite: correct it, or leave the field empty if it is unknown."
                        : " is negative, which --negative fail refuses. Correct it, or use --negative clip to take it as zero."
                )
        );

    private readonly record struct SliceKey(int Period, int Cutoff, int Model, int Horizon)
    {
        [MethodImpl(Hot.Inline)]
        public bool Equals(SliceKey other) =>
            Period == other.Period && Cutoff == other.Cutoff && Model == other.Model && Horizon == other.Horizon;

        public override int GetHashCode() => (((((Period * 7919) + Cutoff) * 1021) + Model) * 1031) + Horizon;
    }
}
