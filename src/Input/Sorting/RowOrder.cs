using System.Runtime.CompilerServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>The order of renumbered rows: by period and then by product, as runs store them.</summary>
/// <param name="periodOfSlice">The rank of each slice's period.</param>
/// <param name="productCount">How many products there are.</param>
internal sealed class RowOrder(int[] periodOfSlice, int productCount)
{
    [MethodImpl(Hot.Inline)]
    public long KeyOf(in DemandRow row) => ((long)periodOfSlice[row.Slice] * productCount) + row.Product;
}
