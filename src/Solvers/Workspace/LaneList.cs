using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>Lanes between the nodes of a <see cref="SubTable"/>, in no order and each at most once.</summary>
internal sealed class LaneList
{
    private Buffer<int> from;
    private Buffer<int> to;
    private Buffer<double> costs;
    private Buffer<double> shares;
    private int capacity;

    public LaneList() => Grow();

    public int Count { get; private set; }

    public Buffer<int> From => from;

    public Buffer<int> To => to;

    public Buffer<double> Costs => costs;

    /// <summary>What each lane carries. A negative entry carries nothing, and says how far the lane is from being used.</summary>
    public Buffer<double> Shares => shares;

    public void Clear() => Count = 0;

    [MethodImpl(Hot.Inline)]
    public void Add(int row, int column, double cost, double share)
    {
        var lane = Count;
        if (lane == capacity)
        {
            Grow();
        }

        (from[lane], to[lane], costs[lane], shares[lane]) = (row, column, cost, share);
        Count = lane + 1;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        capacity = Math.Max(256, capacity + (capacity / 2));
        from.Reserve(capacity);
        to.Reserve(capacity);
        costs.Reserve(capacity);

        // Vector loops read past the last lane.
        shares.Reserve(capacity + RowScan.WidestVector);
    }
}
