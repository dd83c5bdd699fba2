using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;

namespace GotEval.Storage.Formats;

/// <summary>Puts one batch of plans after another into their stored form, each batch in one array.</summary>
internal sealed class PlanWriter
{
    private readonly ByteWriter _bytes = new();
    private readonly List<Range> _plans = [];
    private PlanFormat _format = new(0);

    public void Begin(int locales)
    {
        (_format, _bytes.Length) = (new PlanFormat(locales), 0);
        _plans.Clear();
    }

    public void Add(PlanLanes plan, DemandShard shard, int cell)
    {
        var (start, (group, _, forecast)) = (_bytes.Length, shard.Cells[cell]);
        _format.Write(_bytes, plan, shard[forecast], shard[shard.Groups[group].Actuals.GetValueOrDefault()]);
        _plans.Add(start.._bytes.Length);
    }

    /// <summary>The batch's plans, in the order in which they were added.</summary>
    public ReadOnlyMemory<byte>[] End()
    {
        ReadOnlyMemory<byte> all = _bytes.Written.ToArray();
        return [.. _plans.Select(plan => all[plan])];
    }
}
