using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GotEval.Solvers;

/// <summary>
/// The interior-point method's equations A D Aᵀ y = r, where A sums a plan by row and by column and D is diagonal.
/// They have one unknown for each locale, not for each lane, and are solved by MathNet's dense Cholesky factorisation.
/// </summary>
internal sealed class NormalEquations
{
    private Matrix<double> matrix = null!;
    private Cholesky<double> factors = null!;
    private Vector<double> scales = null!;

    public void Clear(int size) => matrix = Matrix<double>.Build.Dense(size, size);

    public void AddLane(int row, int column, double conductance)
    {
        matrix.At(row, column, conductance);
        matrix.At(column, row, conductance);
        matrix.At(row, row, matrix.At(row, row) + conductance);
        matrix.At(column, column, matrix.At(column, column) + conductance);
    }

    /// <summary>
    /// Scales the matrix to a unit diagonal. It is singular, since a constant may pass from the rows' potentials to the columns',
    /// so a ridge just above the factorisation's rounding is added.
    /// </summary>
    public void Factorise()
    {
        scales = matrix.Diagonal().Map(entry => entry > 0 ? 1 / Math.Sqrt(entry) : 0);
        var ridge = 1e-15 * (matrix.RowCount + 10);
        matrix.MapIndexedInplace((row, column, entry) => row == column ? 1 + ridge : entry * scales.At(row) * scales.At(column), Zeros.Include);
        factors = matrix.Cholesky();
    }

    /// <summary>Overwrites r with y.</summary>
    public void Solve(Span<double> values)
    {
        var scaled = Vector<double>.Build.Dense(values.ToArray()).PointwiseMultiply(scales);
        factors.Solve(scaled).PointwiseMultiply(scales).AsArray().CopyTo(values);
    }
}
