using System.Runtime.CompilerServices;
using GotEval.Input.Exchange;
using GotEval.Input.Fields;
using GotEval.Input.Layouts;
using GotEval.Input.Tables;

namespace GotEval.Input.Demand;

/// <summary>Reads a columnar table's rows by their codes, for as long as they hold nothing new.</summary>
/// <remarks>
/// It has no rules of its own. It learns from <see cref="DemandScanner"/> which locale and slice some codes stand for, and hands back
/// any row with a code that it has not seen, or with a name or a number that is in any way unusual.
/// </remarks>
internal sealed class ColumnScanner
{
    private const int MostCodes = 1 << 16;

    private readonly IColumnRuns _table;
    private readonly RowLog _log;
    private readonly int _product;
    private readonly int[] _valueColumns;
    private readonly (double[] Numbers, ArraySegment<int> Codes)[] _values;
    private readonly Memo _locales;
    private readonly Memo _slices;
    private readonly double _least;

    private ColumnScanner(IColumnRuns table, DemandLayout layout, RowLog log, bool refuseNegatives)
    {
        (_table, _log, _product, _least) = (table, log, layout.Product, refuseNegatives ? 0 : double.MinValue);
        _valueColumns = [.. layout.Values.Select(value => value.Column)];
        _values = new (double[], ArraySegment<int>)[_valueColumns.Length];
        _locales = new Memo(table, [layout.Locale]);
        _slices = new Memo(table, [layout.Period, layout.Cutoff, layout.Model, layout.Horizon, layout.AsOf]);
    }

    /// <summary>Null unless the table is columnar, and has a row for each product and locale with nothing else to judge.</summary>
    public static ColumnScanner? Of(Table table, DemandLayout layout, RowLog log, bool refuseNegatives) =>
        table.Runs is { } runs
        && layout is { Kinds: null, Product: >= 0, Locale: >= 0 }
        && layout.Values.Select(value => value.Column).Append(layout.Product).All(column => column < runs.Width)
            ? new ColumnScanner(runs, layout, log, refuseNegatives)
            : null;

    /// <summary>Learns what the current row was read as, and reads on from there.</summary>
    /// <returns>How many further rows it read.</returns>
    public int ReadOn(long line, int locale, int firstSlice)
    {
        var products = _table.RunOf(_product);
        var rows = Math.Min(products.Codes.Count, Math.Min(_locales.Learn(locale), _slices.Learn(firstSlice)));
        for (var i = 0; i < _values.Length; i++)
        {
            var (values, codes) = _table.RunOf(_valueColumns[i]);
            (_values[i], rows) = ((values.Numbers ?? [], codes), values.Numbers is null ? 0 : Math.Min(rows, codes.Count));
        }

        var read = rows > 1 ? Read(products, line, rows) : 0;
        _table.Skip(read);
        return read;
    }

    [MethodImpl(Hot.Loop)]
    private int Read(ColumnRun products, long line, int rows)
    {
        Span<byte> room = stackalloc byte[24];
        ReadOnlySpan<int> codes = products.Codes.AsSpan(0, rows);
        var values = _values;
        for (var at = 1; at < codes.Length; at++)
        {
            var (locale, slice, batch) = (_locales.Find(at), _slices.Find(at), _log.Room());
            var name = (locale | slice | codes[at]) < 0 ? -1 : batch.AddPlainName(products.Values.Utf8(codes[at], room));
            if (name < 0)
            {
                return at - 1;
            }

            var added = batch.Append(values.Length);
            for (var i = 0; i < added.Length; i++)
            {
                // Adding zero turns -0 into 0, so that equal demand has equal bits.
                var value = values[i].Codes[at] is var code and >= 0 ? values[i].Numbers[code] + 0.0 : double.NaN;
                if (value < _least || value > double.MaxValue)
                {
                    batch.Drop(added.Length);
                    return at - 1;
                }

                ref var row = ref added[i];
                (row.Value, row.Form, row.Line) = (value, NumberForm.Plain, line + at);
                (row.Product, row.Locale, row.Slice) = (name, (ushort)locale, slice + i);
            }
        }

        return rows - 1;
    }

    /// <summary>What each combination of some columns' codes has been read as.</summary>
    private sealed class Memo(IColumnRuns table, int[] columns)
    {
        private readonly int[] _columns = Array.FindAll(columns, column => column >= 0 && column < table.Width);
        private readonly ColumnValues?[] _dictionaries = new ColumnValues?[columns.Length];
        private readonly (int[] Codes, int Start, int Radix)[] _runs = new (int[], int, int)[columns.Length];
        private int[] _known = [-1];

        /// <returns>The rows that <see cref="Find"/> may now be asked about, from the current one.</returns>
        public int Learn(int meaning)
        {
            var (rows, codes, isStale) = (int.MaxValue, 1L, false);
            for (var i = 0; i < _columns.Length; i++)
            {
                var run = table.RunOf(_columns[i]);
                isStale |= _dictionaries[i] != run.Values;
                (_dictionaries[i], _runs[i]) = (run.Values, (run.Codes.Array!, run.Codes.Offset, run.Values.Count + 1));
                (rows, codes) = (Math.Min(rows, run.Codes.Count), Math.Min(codes * (run.Values.Count + 1), MostCodes + 1));
            }

            if (codes > MostCodes)
            {
                return 0;
            }

            if (isStale)
            {
                _known = new int[codes];
                Array.Fill(_known, -1);
            }

            _known[CodeOf(0)] = meaning;
            return rows;
        }

        /// <summary>Negative if the row's codes are new.</summary>
        [MethodImpl(Hot.Inline)]
        public int Find(int row) => _known[CodeOf(row)];

        [MethodImpl(Hot.Inline)]
        private int CodeOf(int row)
        {
            var code = 0;
            foreach (ref readonly var run in _runs.AsSpan(0, _columns.Length))
            {
                code = (code * run.Radix) + run.Codes[run.Start + row] + 1;
            }

            return code;
        }
    }
}
