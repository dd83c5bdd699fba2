using System.Runtime.InteropServices;

namespace GotEval.Input.Exchange;

/// <summary>Opens a block of a batch. Its columns follow, and then its names. Blocks never outlive their submission.</summary>
/// <param name="Checksum">Of the rest of the block.</param>
/// <param name="Length">The bytes of the whole block.</param>
/// <param name="Rows">Its rows.</param>
/// <param name="Products">Its products.</param>
/// <param name="Scale">What its values were multiplied by to make whole numbers, or zero if they are given bit for bit.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct BlockHeader(ulong Checksum, int Length, int Rows, int Products, int Scale)
{
    public const int Size = 24;

    /// <summary>In the column of rare things, the bits of a number's form. The line's high byte lies above them.</summary>
    public const int FormBits = 3;
}
