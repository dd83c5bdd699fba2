using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>Lanes between the nodes of a <see cref="SubTable"/>, in no order and each at most once.</summary>
internal sealed class LaneList
{
    private Buffer<int> from;
    private Buffer<int> to;
    private Buffer<double> costs;
    private Buffer<double> shares;
    private Buffer<double> totals;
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

    /// <summary>Removes the lanes that carry no more than this.</summary>
    [MethodImpl(Hot.Loop)]
    public void DropUpTo(double share)
    {
        var listed = Count;
        Clear();
        for (var lane = 0; lane < listed; lane++)
        {
            if (shares[lane] > share)
            {
                Add(from[lane], to[lane], costs[lane], shares[lane]);
            }
        }
    }

    /// <summary>What each row sends and each column receives.</summary>
    [MethodImpl(Hot.Loop)]
    public void SumByNode(Span<double> sums)
    {
        sums.Clear();
        for (var lane = 0; lane < Count; lane++)
        {
            var share = double.MaxNative(shares[lane], 0);
            sums[from[lane]] += share;
            sums[to[lane]] += share;
        }
    }

    /// <summary>The L1 distance of those sums from the table's masses.</summary>
    [MethodImpl(Hot.Loop)]
    public double MarginalError(SubTable table)
    {
        totals.Reserve(table.Nodes);
        SumByNode(totals.First(table.Nodes));
        var error = 0.0;
        for (var node = 0; node < table.Nodes; node++)
        {
            error += Math.Abs(totals[node] - table.Share(node));
        }

        return error;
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
