using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>One value with its key as numbers, in 24 bytes.</summary>
internal struct DemandRow
{
    public double Value;

    /// <summary>Where its batch keeps the product's name.</summary>
    public int Product;
    public int Slice;
    public uint LowLine;
    public ushort Locale;
    public NumberForm Form;
    public byte HighLine;

    public long Line
    {
        readonly get => ((long)HighLine << 32) | LowLine;
        set => (HighLine, LowLine) = ((byte)(value >> 32), (uint)value);
    }
}
