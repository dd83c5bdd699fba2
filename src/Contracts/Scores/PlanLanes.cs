namespace GotEval.Contracts.Scores;

/// <summary>The lanes of one plan, by origin and then destination. One is reused from plan to plan.</summary>
internal sealed class PlanLanes
{
    private ushort[] _from = [];
    private ushort[] _to = [];
    private double[] _share = [];

    public int Count { get; private set; }

    public Span<ushort> From => _from.AsSpan(0, Count);

    public Span<ushort> To => _to.AsSpan(0, Count);

    public Span<double> Share => _share.AsSpan(0, Count);

    /// <summary>Makes room for a plan of so many lanes, which the caller must fill.</summary>
    public void Reset(int count)
    {
        if (count > _share.Length)
        {
            var size = Math.Max(count, 2 * _share.Length);
            (_from, _to, _share) = (new ushort[size], new ushort[size], new double[size]);
        }

        Count = count;
    }
}
