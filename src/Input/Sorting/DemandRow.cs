using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>One value with its key as numbers: 24 bytes, in memory and in temporary files alike.</summary>
internal struct DemandRow
{
    public double Value;
    public int Product;
    public int Slice;
    public uint Line;
    public ushort Locale;
    public NumberForm Form;
}
