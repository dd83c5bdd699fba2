using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GotEval.Solvers;

/// <summary>
/// The interior-point method's equations A D Aᵀ y = r, where A sums a plan by row and by column and D is diagonal.
/// They have one unknown for each locale, not for each lane, and are solved by MathNet's dense Cholesky factorisation.
/// </summary>
internal sealed class NormalEquations
{
    private Matrix<double> _matrix = null!;
    private Cholesky<double> _factors = null!;
    private Vector<double> _scales = null!;

    public void Clear(int size) => _matrix = Matrix<double>.Build.Dense(size, size);

    public void AddLane(int row, int column, double conductance)
    {
        _matrix.At(row, column, conductance);
        _matrix.At(column, row, conductance);
        _matrix.At(row, row, _matrix.At(row, row) + conductance);
        _matrix.At(column, column, _matrix.At(column, column) + conductance);
    }

    /// <summary>
    /// Scales the matrix to a unit diagonal. It is singular, since a constant may pass from the rows' potentials to the columns',
    /// so a ridge just above the factorisation's rounding is added.
    /// </summary>
    public void Factorise()
    {
        _scales = _matrix.Diagonal().Map(entry => entry > 0 ? 1 / Math.Sqrt(entry) : 0);
        var ridge = 1e-15 * (_matrix.RowCount + 10);
        _matrix.MapIndexedInplace(
            (row, column, entry) => row == column ? 1 + ridge : entry * _scales.At(row) * _scales.At(column),
            Zeros.Include
        );
        _factors = _matrix.Cholesky();
    }

    /// <summary>Overwrites r with y.</summary>
    public void Solve(Span<double> values)
    {
        var scaled = Vector<double>.Build.Dense(values.ToArray()).PointwiseMultiply(_scales);
        _factors.Solve(scaled).PointwiseMultiply(_scales).AsArray().CopyTo(values);
    }
}
