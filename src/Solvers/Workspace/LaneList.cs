using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>Lanes between the nodes of a <see cref="SubTable"/>, in no order and each at most once.</summary>
internal sealed class LaneList
{
    private Buffer<int> _from;
    private Buffer<int> _to;
    private Buffer<double> _costs;
    private Buffer<double> _shares;
    private Buffer<double> _totals;
    private int _capacity;

    public LaneList() => Grow();

    public int Count { get; private set; }

    public Buffer<int> From => _from;

    public Buffer<int> To => _to;

    public Buffer<double> Costs => _costs;

    /// <summary>What each lane carries. A negative entry carries nothing, and says how far the lane is from being used.</summary>
    public Buffer<double> Shares => _shares;

    public void Clear() => Count = 0;

    [MethodImpl(Hot.Inline)]
    public void Add(int row, int column, double cost, double share)
    {
        var lane = Count;
        if (lane == _capacity)
        {
            Grow();
        }

        (_from[lane], _to[lane], _costs[lane], _shares[lane]) = (row, column, cost, share);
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
            if (_shares[lane] > share)
            {
                Add(_from[lane], _to[lane], _costs[lane], _shares[lane]);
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
            var share = double.MaxNative(_shares[lane], 0);
            sums[_from[lane]] += share;
            sums[_to[lane]] += share;
        }
    }

    /// <summary>The L1 distance of those sums from the table's masses.</summary>
    [MethodImpl(Hot.Loop)]
    public double MarginalError(SubTable table)
    {
        _totals.Reserve(table.Nodes);
        SumByNode(_totals.First(table.Nodes));
        var error = 0.0;
        for (var node = 0; node < table.Nodes; node++)
        {
            error += Math.Abs(_totals[node] - table.Share(node));
        }

        return error;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        _capacity = Math.Max(256, _capacity + (_capacity / 2));
        _from.Reserve(_capacity);
        _to.Reserve(_capacity);
        _costs.Reserve(_capacity);

        // Vector loops read past the last lane.
        _shares.Reserve(_capacity + RowScan.WidestVector);
    }
}
