using System.IO.Hashing;
using System.Text;
using GotEval.Contracts;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Blending;

/// <summary>A sample of one period's examples that favours large demand, and whose weighted sums are unbiased.</summary>
/// <remarks>
/// It is priority sampling: an example's priority is its demand over a uniform number, which here is a hash of its key. The highest
/// are kept, and each stands for at least the priority of the first one that is not.
/// </remarks>
internal sealed class PeriodSample(int position, int size)
{
    private readonly PriorityQueue<Weighted, double> _kept = new();
    private (Weighted Element, double Priority)[]? _ranked;

    /// <summary>The period's place in time.</summary>
    public int Position => position;

    /// <summary>The demand of all that was offered.</summary>
    public double Demand { get; private set; }

    /// <summary>The part of it that lies in thin cells.</summary>
    public double ThinUnits { get; private set; }

    /// <summary>The forecasts of all that was offered, which is how many solves it took to score them.</summary>
    public long Cells { get; private set; }

    public bool IsEmpty => _kept.Count == 0 && _ranked is null;

    /// <summary>Counts a scored product and horizon, and asks for its example only if that is kept.</summary>
    public void Offer(CellKey key, ScoreRow score, int forecasts, Func<Example?> example)
    {
        if (score is not { IsScored: true, Actual: > 0 } || forecasts < 2)
        {
            return;
        }

        (Demand, Cells) = (Demand + score.Actual, Cells + forecasts);
        ThinUnits += ThinDemand.IsThin(score.Figures) ? score.Actual : 0;
        var hash = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{key.Series.Horizon}\0{key.Product}\0{key.Period}"));
        var priority = score.Actual / ((hash + 1.0) / ulong.MaxValue);
        if ((_kept.Count <= size || (_kept.TryPeek(out _, out var least) && priority > least)) && example() is { } made)
        {
            _kept.Enqueue(new Weighted(made, score.Actual), priority);
            if (_kept.Count > size + 1)
            {
                _kept.Dequeue();
            }
        }
    }

    /// <summary>A sample of at most this size. Nothing may be offered afterwards.</summary>
    public IEnumerable<Weighted> Take(int count)
    {
        var ranked = Ranked();
        var threshold = ranked.Length > count ? ranked[count].Priority : 0;
        return ranked.Take(count).Select(one => one.Element with { Demand = Math.Max(one.Element.Demand, threshold) });
    }

    /// <summary>Lets go of what no sample of this size needs.</summary>
    public void Trim(int count) => _ranked = Ranked().Length > count + 1 ? Ranked()[..(count + 1)] : Ranked();

    private (Weighted Element, double Priority)[] Ranked()
    {
        _ranked ??= [.. _kept.UnorderedItems.OrderByDescending(one => one.Priority)];
        _kept.Clear();
        return _ranked;
    }
}
