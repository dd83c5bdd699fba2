using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>How the code of a solve is compiled.</summary>
internal static class Hot
{
    /// <summary>
    /// Fully optimised at the first call. A run of a few seconds would otherwise spend much of its time in unoptimised tiers.
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;

    /// <summary>Compiled into its caller.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
