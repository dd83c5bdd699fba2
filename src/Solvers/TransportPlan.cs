using MathNet.Numerics.LinearAlgebra;

namespace GotEval.Solvers;

/// <summary>The lanes that carry a positive share, sorted by row and then by column of the cost table.</summary>
public sealed class TransportPlan
{
    private readonly int _rows;
    private readonly int _columns;
    private readonly int[] _ends;
    private readonly double[] _shares;

    /// <summary>Takes over two arrays, which may have room to spare. The first lists every lane's row, and then its column.</summary>
    internal TransportPlan(int rows, int columns, int count, int[] ends, double[] shares)
    {
        _rows = rows;
        _columns = columns;
        Count = count;
        _ends = ends;
        _shares = shares;
    }

    /// <summary>The number of lanes.</summary>
    public int Count { get; }

    /// <summary>Each lane's row.</summary>
    public ReadOnlySpan<int> From => _ends.AsSpan(0, Count);

    /// <summary>Each lane's column.</summary>
    public ReadOnlySpan<int> To => _ends.AsSpan(Count, Count);

    /// <summary>Each lane's share of the whole.</summary>
    public ReadOnlySpan<double> Share => _shares.AsSpan(0, Count);

    internal static TransportPlan Empty { get; } = new(0, 0, 0, [], []);

    /// <summary>The plan as a sparse MathNet matrix of the cost table's shape. An infeasible problem's has no rows or columns.</summary>
    public Matrix<double> ToMatrix() =>
        Matrix<double>.Build.SparseOfIndexed(
            _rows,
            _columns,
            Enumerable.Range(0, Count).Select(lane => (From[lane], To[lane], Share[lane]))
        );
}
