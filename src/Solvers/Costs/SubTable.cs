using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The part of a cost table that has mass, as a bipartite graph: nodes from zero are its rows, and its columns follow.
/// Columns are copied out when that shortens the rows by much. Otherwise the shared table is read in place,
/// and columns with no mass remain as nodes that no lane may touch.
/// </summary>
internal sealed class SubTable
{
    private const long LargestCopy = 8 << 20;

    /// <summary>Below this many lanes, a copy of a table over steps is priced faster than its envelopes.</summary>
    private const long FewLanes = 4096;

    private readonly StepPrices _stepPrices = new();
    private double[] _values = [];
    private AlignedValues _copy;
    private Buffer<int> _rowStarts;
    private Buffer<int> _locales;
    private Buffer<long> _masses;

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    public int Nodes => Rows + Columns;

    /// <summary>Set where a table over steps was not copied. Its rows are then priced by this, and have no <see cref="Row"/>.</summary>
    public StepPrices? Steps { get; private set; }

    /// <summary>Each node's row or column in the whole table.</summary>
    public Buffer<int> Locales => _locales;

    /// <summary>Each node's mass in <see cref="MassUnits"/>.</summary>
    public Buffer<long> Masses => _masses;

    [MethodImpl(Hot.Inline)]
    public double Share(int node) => MassUnits.ToShare(_masses[node]);

    /// <summary>Where a node stands in a list of the whole table's rows followed by its columns.</summary>
    [MethodImpl(Hot.Inline)]
    public int Place(int node, int tableRows) => _locales[node] + (tableRows & ~((node - Rows) >> 31));

    /// <summary>The start of a row of costs, padded for <see cref="RowScan"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public ref double Row(int row) => ref _values[_rowStarts[row]];

    [MethodImpl(Hot.Inline)]
    public double Cost(int row, int columnNode) =>
        Steps is { } steps ? steps.Costs.Cost(_locales[row], columnNode - Rows) : _values[_rowStarts[row] + columnNode - Rows];

    /// <summary>Selects the locales that have mass, given one mass for each row of the table and then one for each column.</summary>
    /// <remarks>With <paramref name="alwaysCopy"/>, every column has mass, and the costs are the caller's to change.</remarks>
    [MethodImpl(Hot.Loop)]
    public void Select(CostMatrix costs, ReadOnlySpan<long> tableMasses, bool alwaysCopy = false)
    {
        _locales.Reserve(tableMasses.Length);
        _masses.Reserve(tableMasses.Length);
        var columnMasses = tableMasses[costs.Rows..];
        Rows = Append(tableMasses[..costs.Rows], 0, least: 1);
        Columns = Append(columnMasses, Rows, least: 1) - Rows;
        _rowStarts.Reserve(Rows);

        Steps = null;
        var lanes = (long)Rows * Columns;
        var worthCopying =
            lanes <= LargestCopy
            && (costs.Steps is { } steps ? Columns * 4 <= steps.Locales || lanes <= FewLanes : Columns * 4 <= costs.Columns * 3);
        if (alwaysCopy || worthCopying)
        {
            CopyColumns(costs);
            return;
        }

        Columns = Columns == costs.Columns ? Columns : Append(columnMasses, Rows, least: 0) - Rows;
        if (costs.Steps is not null)
        {
            (Steps = _stepPrices).Select(costs.Steps, _locales.First(Rows));
            return;
        }

        _values = costs.Values;
        for (var row = 0; row < Rows; row++)
        {
            _rowStarts[row] = costs.RowStart(_locales[row]);
        }
    }

    [MethodImpl(Hot.Inline)]
    private int Append(ReadOnlySpan<long> side, int node, long least)
    {
        var (nodeLocales, nodeMasses) = (_locales, _masses);
        for (var locale = 0; locale < side.Length; locale++)
        {
            nodeLocales[node] = locale;
            nodeMasses[node] = side[locale];
            node += side[locale] >= least ? 1 : 0;
        }

        return node;
    }

    [MethodImpl(Hot.Loop)]
    private void CopyColumns(CostMatrix costs)
    {
        var stride = RowScan.Padded(Columns);
        if (_copy.Array is null || _copy.Length < Rows * stride)
        {
            _copy = new AlignedValues(Math.Min(costs.Rows * RowScan.Padded(costs.Columns), Rows * stride * 3 / 2));
        }

        _values = _copy.Array;
        var columns = _locales.Slice(Rows, Columns);
        for (var row = 0; row < Rows; row++)
        {
            _rowStarts[row] = _copy.Start + (row * stride);
            var to = _values.AsSpan(_rowStarts[row], stride);
            to[^RowScan.WidestVector..].Fill(double.PositiveInfinity);
            to = to[..columns.Length];
            if (costs.Steps is { } steps)
            {
                for (var column = 0; column < columns.Length; column++)
                {
                    to[column] = steps.Cost(_locales[row], columns[column]);
                }

                continue;
            }

            var from = costs.Values.AsSpan(costs.RowStart(_locales[row]), costs.Columns);
            for (var column = 0; column < columns.Length; column++)
            {
                to[column] = from[columns[column]];
            }
        }
    }
}
