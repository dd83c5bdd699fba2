using GotEval.Contracts;
using GotEval.Input.Demand;

namespace GotEval.Input.Keys;

/// <summary>What one slice's values will be scored as.</summary>
internal sealed class KeyedSlice(Slice slice, int index, Series series)
{
    public Slice Slice => slice;

    /// <summary>Its place among the slices of all tables.</summary>
    public int Index => index;

    public Series Series { get; set; } = series;

    /// <summary>The label under which it is scored: its own, or that of its pool.</summary>
    public string Period { get; set; } = slice.Label;

    /// <summary>Tells the periods within one pool apart. Rows of different parts are added up, and are no repeats.</summary>
    public long Part { get; set; }

    /// <summary>Where a missing row is unknown, the parts that a sum needs in order to be known. Otherwise zero.</summary>
    public int LeastParts { get; set; }

    /// <summary>Its period's position within the pool, where demand keeps its own period. Otherwise zero.</summary>
    public int Step { get; set; }

    public bool IsLeftOut { get; set; } = slice.IsDiscarded;
}
