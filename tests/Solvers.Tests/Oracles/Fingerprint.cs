using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace GotEval.Solvers.Tests;

/// <summary>A hash of every bit of a solution.</summary>
internal static class Fingerprint
{
    public static string Of(Solution solution)
    {
        double[] numbers =
        [
            (int)solution.Status,
            solution.Iterations,
            solution.Distance,
            solution.Emd,
            solution.Gap,
            solution.MarginalError,
            .. solution.Plan.From,
            .. solution.Plan.To,
            .. solution.Plan.Share,
            .. solution.RowPotentials.Span,
            .. solution.ColumnPotentials.Span,
        ];
        return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(numbers.AsSpan())));
    }
}
