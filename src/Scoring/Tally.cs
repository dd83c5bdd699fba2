using System.Numerics.Tensors;
using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring;

/// <summary>Adds cells up into an <see cref="Aggregate"/>. Add in a fixed order to get the same bits.</summary>
internal sealed class Tally(RunMeasures measures)
{
    private static readonly int Statuses = Enum.GetValues<CellStatus>().Length;

    /// <summary>One for each of the measures' sums, and a last one for the scored demand.</summary>
    private readonly int _slots = measures.Sums.Length + 1;

    public TallySums Sums =>
        field ??= new(
            new long[Statuses],
            new double[_slots],
            new double[_slots],
            Array.ConvertAll(measures.Sampled, _ => new List<double>())
        );

    public long CountOf(CellStatus status) => Sums.Statuses[(int)status];

    public double SumOf(string rollup) => Sums.Amounts[SlotOf(rollup)];

    public void Add(ScoreRow cell)
    {
        var (statuses, amounts, weights, samples) = Sums;
        statuses[(int)cell.Status]++;
        for (var slot = 0; slot < measures.Sums.Length; slot++)
        {
            if (measures.Sums[slot].TermOf(cell) is { } term)
            {
                amounts[slot] += term.Amount;
                weights[slot] += term.Weight;
            }
        }

        if (!cell.IsScored)
        {
            return;
        }

        amounts[^1] += cell.Actual;
        for (var sampled = 0; sampled < samples.Length; sampled++)
        {
            if (cell.Figures[measures.Sampled[sampled]] is { } value)
            {
                samples[sampled].Add(value);
            }
        }
    }

    public Tally Add(TallySums other)
    {
        TensorPrimitives.Add<long>(Sums.Statuses, other.Statuses, Sums.Statuses);
        TensorPrimitives.Add<double>(Sums.Amounts, other.Amounts, Sums.Amounts);
        TensorPrimitives.Add<double>(Sums.Weights, other.Weights, Sums.Weights);
        foreach (var (ours, theirs) in Sums.Samples.Zip(other.Samples))
        {
            ours.AddRange(theirs);
        }

        return this;
    }

    public Aggregate ToAggregate(Series series, Period? period)
    {
        Array.ForEach(Sums.Samples, sample => sample.Sort());
        double[] values = [.. measures.Rollups.Select(rollup => ValueOf(rollup) ?? double.NaN)];
        return new Aggregate(series, period, Sums.Statuses.Sum(), CountOf(CellStatus.Scored), Sums.Amounts[^1])
        {
            Figures = new Figures(measures.Aggregated, values),
        };
    }

    private double? ValueOf(Rollup rollup)
    {
        if (rollup is SpreadRollup spread)
        {
            return Sums.Samples[Array.IndexOf(measures.Sampled, spread.Stored)] is { Count: > 0 } sorted ? spread.OfSorted(sorted) : null;
        }

        var slot = SlotOf(rollup.Name);
        return measures.Sums[slot].Finish(Sums.Amounts[slot], Sums.Weights[slot]);
    }

    private int SlotOf(string rollup) => Array.FindIndex(measures.Sums, sum => sum.Name == rollup);
}
