using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>Argument checks that the framework lacks.</summary>
internal static class Require
{
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string? name = null) =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "Must be a finite number above zero.");
}
