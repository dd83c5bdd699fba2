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
    private readonly LabelTable _variants = new();
    private readonly PeriodColumn _publications;
    private readonly Dictionary<SliceKey, int> _firstSlices = [];
    private SliceKey _lastKey;
    private int _lastFirstSlice = -1;

    private DemandScanner(Table table, DemandLayout layout, DemandTable demand, LocaleIndex locales, ReadContext context)
    {
        (_table, _layout, _demand, _context) = (table, layout, demand, context);
        _locales = new LocaleColumn(table, locales, _layout.LocaleHint, context.Problems);
        _ignoredProducts = context.IgnoredProducts;
        _periods = new PeriodColumn(table.File) { HoldsInstants = layout.Period >= 0 && table.HoldsInstants(layout.Period) };
        _publications = new PeriodColumn(table.File);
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
        demand.ProductColumn = layout is { Product: >= 0, Id: < 0 } ? table.Header[layout.Product] : demand.ProductColumn;
        table.File.HasNoProducts = layout.Product < 0;
        demand.HasPublications |= layout.AsOf >= 0;
    }

    private int SlicesOfARow => _isPerLocale ? 1 : _values.Length;

    public static void Scan(Table file, DemandTable demand, LocaleIndex locales, HierarchySums sums, ReadContext context)
    {
        var (table, layout) = LayoutSearch.Find(file, locales, sums, context);
        var scanner = new DemandScanner(table, layout, demand, locales, context);
        context.Problems.ForEachRow(table, scanner.ReadRow);
        NumberColumn.Settle(table, [.. scanner._values.Select(value => value.Numbers).Distinct()], context.Options.DecimalMark);
        scanner.SettleSlices();
    }

    /// <summary>Gives the slices what only the whole file could tell.</summary>
    private void SettleSlices()
    {
        _layout.Kinds?.Finish(_table.File);
        if (_layout.Kinds is null && _layout.AsOf < 0)
        {
            return;
        }

        var moments = Publication.MomentsOf(_publications, _context.Calendar);
        foreach (var (key, first) in _firstSlices)
        {
            var published = key.Publication < 0 ? null : moments[key.Publication];
            var isTooLate = published > _context.Calendar.AsOf;
            if (isTooLate)
            {
                _table.File.Note(
                    $"left out the values published after {FieldText.Of(_context.Calendar.AsOf!.Value.Date)}, as --as-of says."
                );
            }

            for (var i = first; i < first + SlicesOfARow; i++)
            {
                _demand.Slices[i] = _demand.Slices[i] with
                {
                    Published = published,
                    IsDiscarded = isTooLate || _layout.Kinds?.Discards(key.Kind) == true,
                };
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void ReadRow()
    {
        var (table, layout) = (_table, _layout);
        var kind = layout.Kinds is null ? RowKind.Plain : layout.Kinds.Judge(table, layout.Period);
        if (kind == RowKind.Skipped)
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

        if (_ignoredProducts?.Contains(product) == true)
        {
            table.File.Skip(table.Line, "of ignored products");
            table.File.WhyEmpty = "every row is of an ignored product. Check --ignore-product.";
            return;
        }

        var rowLocale = _isPerLocale ? 0 : _locales.Find(locale, table.Line, layout.Locale);
        if (rowLocale < 0)
        {
            Leave(rowLocale);
            return;
        }

        var firstSlice = FirstSlice(period, kind);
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
                Leave(valueLocale);
                continue;
            }

            // Adding zero turns -0 into 0, so that equal demand has equal bits.
            var value = _values[i].Numbers.Read(table, _values[i].Column, out var form) + 0.0;
            if (double.IsInfinity(value) || (_refuseNegatives && value < 0))
            {
                throw BadValue(_values[i].Column, value);
            }

            ref var row = ref _demand.Rows.Append();
            (row.Value, row.Form, row.Line) = (value, form, (uint)table.Line);
            (row.Product, row.Locale, row.Slice) = (productIndex, (ushort)valueLocale, _isPerLocale ? firstSlice : firstSlice + i);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static bool IsId(ReadOnlySpan<char> text, int column) => column < 0 || text.Length is > 0 and <= InputLimits.IdLength;

    /// <summary>The slice of the current row's first value. Its other values have the slices that follow.</summary>
    [MethodImpl(Hot.Inline)]
    private int FirstSlice(ReadOnlySpan<char> period, RowKind kind)
    {
        var (table, layout) = (_table, _layout);
        var key = new SliceKey(
            layout.Period < 0 ? -1 : _periods.Add(period, table, layout.Period),
            layout.Cutoff < 0 ? -1 : _periods.Add(table.Id(layout.Cutoff, "cutoff"), table, layout.Cutoff),
            layout.Model < 0 ? -1 : _models.Add(Optional(layout.Model, "model")),
            layout.Horizon < 0 ? -1 : _horizons.Add(Optional(layout.Horizon, "horizon")),
            layout.AsOf < 0 ? -1 : _publications.Add(table.TextOrEmpty(layout.AsOf), table, layout.AsOf),
            kind < RowKind.Sample ? -1 : _variants.Add(table.TextOrEmpty(layout.Kinds!.Variant)),
            kind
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
        for (var i = 0; i < SlicesOfARow; i++)
        {
            var value = _values[i];
            var model =
                value.Names == Role.Model ? _table.Header[value.Column]
                : key.Model < 0 ? _layout.FileModel
                : _models.Labels[key.Model];
            var period = value.Names == Role.Period ? _namedKeys[i] : key.Period;
            var horizon = key.Horizon < 0 ? null : _horizons.Labels[key.Horizon];
            _periods.Targets.Add(period);
            _demand.Slices.Add(
                new Slice(_periods, period, key.Cutoff, model, horizon, value)
                {
                    Kind = key.Kind,
                    Variant = key.Variant < 0 ? "" : _variants.Labels[key.Variant],
                }
            );
        }

        return first;
    }

    /// <summary>Counts a value that has no locale to go to. An unknown one has been reported.</summary>
    private void Leave(int locale)
    {
        _demand.IgnoredRows += locale == LocaleIndex.Ignored ? 1 : 0;
        if (locale == LocaleColumn.Total)
        {
            _table.File.Skip(_table.Line, "of totals");
        }
    }

    /// <summary>Deals with a row that lacks part of its key. Only a spreadsheet's total or subtotal may.</summary>
    private void SkipOrRefuse()
    {
        (int Column, string Role)[] keys = [(_layout.Product, "product"), (_layout.Period, "period"), (_layout.Locale, "locale")];
        var texts = keys.Where(key => key.Column >= 0)
            .Select(key => key.Column)
            .Append(0)
            .Select(column => _table.Text(column).ToString())
            .ToList();
        // A product may be called "Colgate Total", but then it is on rows with a whole key too.
        var marked = texts.FindAll(text => TotalLabel.Marks(text));
        if (texts.TrueForAll(text => text.Length <= InputLimits.IdLength) && marked.Exists(text => !_demand.Products.Contains(text)))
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

    private readonly record struct SliceKey(int Period, int Cutoff, int Model, int Horizon, int Publication, int Variant, RowKind Kind)
    {
        [MethodImpl(Hot.Inline)]
        public bool Equals(SliceKey other) =>
            Period == other.Period
            && Cutoff == other.Cutoff
            && Model == other.Model
            && Horizon == other.Horizon
            && Publication == other.Publication
            && Variant == other.Variant
            && Kind == other.Kind;

        public override int GetHashCode() =>
            (((((Period * 7919) + Cutoff) * 1021) + Model) * 1031) + Horizon + (Publication * 104_729) + (Variant * 1_299_709) + (int)Kind;
    }
}
