using System.Numerics.Tensors;
using GotEval.Contracts;
using GotEval.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace GotEval.Scoring.Demand;

/// <summary>The distances D under which −½ dᵀDd is a proper score: symmetric, zero in place, and of negative type.</summary>
/// <remarks>
/// Great-circle and straight-line distances are so already. A table M is made symmetric and centred as K = −½ JMJ, with
/// J = I − 11ᵀ/n, and K's negative eigenvalues are set to zero. Then Dᵢⱼ = Kᵢᵢ + Kⱼⱼ − 2Kᵢⱼ gives dᵀKd for any d that sums to zero.
/// </remarks>
internal static class EnergyDistances
{
    /// <summary>Eigenvalues take time in the cube of this.</summary>
    public const int MostRepaired = 1000;

    /// <summary>
    /// Eigenvalues above minus this share of the largest cost are rounding, and change no score by more than its own error.
    /// </summary>
    private const double Rounding = 1e-11;

    /// <returns>Null for a table that needs repair and is too large for it.</returns>
    public static CostMatrix? Of(RunCosts run, double? costScale)
    {
        var geography = run.Geography;
        var costs = geography.CostPower == 1 ? run.Matrix : (geography with { CostPower = 1 }).ToCostMatrix(run.Kept);
        if (geography.Kind != GeographyKind.CostTable)
        {
            return costs;
        }

        var forbidden =
            costScale is { } scale ? Math.Pow(scale, 1 / geography.CostPower)
            : costs.LargestFinite > 0 ? costs.LargestFinite
            : 1;
        var (size, unit) = (costs.Rows, costs.HasForbiddenLanes ? Math.Max(costs.LargestFinite, forbidden) : costs.LargestFinite);
        var kernel = Centred(costs, forbidden, unit > 0 ? unit : 1);
        if (!IsSemidefinite(kernel, size))
        {
            if (size > MostRepaired)
            {
                return null;
            }

            kernel = WithoutNegativeEigenvalues(kernel, size);
        }

        double[] diagonal = [.. Enumerable.Range(0, size).Select(index => kernel[(index * size) + index])];
        for (var entry = 0; entry < kernel.Length; entry++)
        {
            kernel[entry] = Math.Clamp(
                unit * (diagonal[entry / size] + diagonal[entry % size] - (2 * kernel[entry])),
                0,
                CostMatrix.MaxCost
            );
        }

        return CostMatrix.FromValues(size, size, kernel);
    }

    /// <summary>K, row by row, in the given unit so that no product of entries overflows.</summary>
    private static double[] Centred(CostMatrix costs, double forbidden, double unit)
    {
        var size = costs.Rows;
        var (kernel, means) = (new double[size * size], new double[size]);
        for (var entry = 0; entry < kernel.Length; entry++)
        {
            var (row, column) = Math.DivRem(entry, size);
            kernel[entry] = (Lane(row, column) + Lane(column, row)) / 2;
            means[row] += kernel[entry] / size;
        }

        var mean = means.Average();
        for (var entry = 0; entry < kernel.Length; entry++)
        {
            kernel[entry] = (means[entry / size] + means[entry % size] - mean - kernel[entry]) / 2;
        }

        return kernel;

        double Lane(int from, int to) => (double.IsFinite(costs[from, to]) ? costs[from, to] : forbidden) / unit;
    }

    /// <summary>Tries a Cholesky factorisation, which is many times cheaper than eigenvalues and stops at the first bad pivot.</summary>
    private static bool IsSemidefinite(double[] kernel, int size)
    {
        var factor = new double[size][];
        for (var row = 0; row < size; row++)
        {
            var own = factor[row] = new double[row + 1];
            for (var column = 0; column <= row; column++)
            {
                var rest =
                    kernel[(row * size) + column] - TensorPrimitives.Dot<double>(own.AsSpan(0, column), factor[column].AsSpan(0, column));
                own[column] = column < row ? rest / factor[column][column] : Math.Sqrt(rest + Rounding);
            }

            if (!(own[row] > 0))
            {
                return false;
            }
        }

        return true;
    }

    private static double[] WithoutNegativeEigenvalues(double[] kernel, int size)
    {
        var parts = Matrix<double>.Build.Dense(size, size, kernel).Evd(Symmetricity.Symmetric);
        var kept = parts.EigenVectors.MapIndexed((_, column, entry) => entry * Math.Sqrt(Math.Max(0, parts.EigenValues[column].Real)));
        return kept.TransposeAndMultiply(kept).ToColumnMajorArray();
    }
}
