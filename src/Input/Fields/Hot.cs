using System.Runtime.CompilerServices;

namespace GotEval.Input.Fields;

/// <summary>How to compile code that runs for every row. Reading is over before tiered compilation would reach it.</summary>
internal static class Hot
{
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
