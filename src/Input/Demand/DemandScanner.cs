using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Layouts;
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
    private readonly ValueColumn[] _values;

    /// <summary>For each value column, the locale that its name gives, if it does.</summary>
    private readonly int[] _namedLocales;
    private readonly bool _isPerLocale;
    private readonly bool _refuseNegatives;
    private readonly ColumnScanner? _columns;

    private DemandScanner(Table table, DemandLayout layout, DemandTable demand, LocaleIndex locales, ReadContext context)
    {
        (_table, _layout, _demand, _context) = (table, layout, demand, context);
        _locales = new LocaleColumn(table, locales, _layout.LocaleHint, context.Problems);
        _ignoredProducts = context.IgnoredProducts;
        _values = [.. _layout.Values];
        _isPerLocale = _values[0].Names == Role.Locale;
        _refuseNegatives = context.Options.Negative == NegativeRule.Fail;
        _namedLocales = Array.ConvertAll(_values, value =>
            _isPerLocale ? _locales.Find(table.Header[value.Column], table.HeaderLine, value.Column) : -1
        );
        _columns = _ignoredProducts is null ? ColumnScanner.Of(table, layout, demand.Rows, _refuseNegatives) : null;
        Slices = new SliceBook(table, layout, demand);
        Numbers = [.. _values.Select(value => value.Numbers).Distinct()];
        demand.ProductColumn = layout is { Product: >= 0, Id: < 0 } ? table.Header[layout.Product] : demand.ProductColumn;
        table.File.HasNoProducts = layout.Product < 0;
        demand.HasPublications |= layout.AsOf >= 0;
    }

    /// <summary>The file's rows, as its layout shapes them.</summary>
    public Table Table => _table;

    public SliceBook Slices { get; }

    /// <summary>The columns of numbers that each have a decimal mark of their own.</summary>
    public NumberColumn[] Numbers { get; }

    public ForecastRows? Kinds => _layout.Kinds;

    /// <summary>Finds a file's layout from its head.</summary>
    public static DemandScanner Of(Table file, DemandTable demand, LocaleIndex locales, HierarchySums sums, ReadContext context)
    {
        var (table, layout) = LayoutSearch.Find(file, locales, sums, context);
        return new DemandScanner(table, layout, demand, locales, context);
    }

    /// <summary>Reads to the end of the file, or of the piece that its table has been moved to.</summary>
    public void ReadRows() => _context.Problems.ForEachRow(_table, ReadRow);

    /// <summary>Decides what only the whole file can tell.</summary>
    public void Settle()
    {
        NumberColumn.Settle(_table, Numbers, _context.Options.DecimalMark);
        Slices.Settle(_context.Calendar);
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

        var firstSlice = Slices.FirstOfRow(period, kind);
        var batch = _demand.Rows.Room();
        var name = batch.AddName(product);
        for (var i = 0; i < _values.Length; i++)
        {
            var valueLocale = _isPerLocale ? _namedLocales[i] : rowLocale;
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

            ref var row = ref batch.Append(1)[0];
            (row.Value, row.Form, row.Line) = (value, form, table.Line);
            (row.Product, row.Locale, row.Slice) = (name, (ushort)valueLocale, _isPerLocale ? firstSlice : firstSlice + i);
        }

        if (_columns is not null)
        {
            table.File.Rows += _columns.ReadOn(table.Line, rowLocale, firstSlice);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static bool IsId(ReadOnlySpan<char> text, int column) => column < 0 || text.Length is > 0 and <= InputLimits.IdLength;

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
        if (
            texts.TrueForAll(text => text.Length <= InputLimits.IdLength)
            && !_demand.IsPiece
            && marked.Exists(text => !_demand.Rows.HasProduct(text))
        )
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
}
