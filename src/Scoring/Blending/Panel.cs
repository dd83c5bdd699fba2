using System.Numerics.Tensors;
using GotEval.Contracts;
using GotEval.Contracts.Demand;

namespace GotEval.Scoring.Blending;

/// <summary>The models' forecasts of one product, period and horizon, side by side. Reused from one to the next.</summary>
/// <param name="models">The models to blend, in ordinal order. Weights are indexed as these are.</param>
/// <param name="places">The length of a forecast.</param>
/// <param name="settings">The run's rules for absent rows.</param>
internal sealed class Panel(List<string> models, int places, ScoreSettings settings)
{
    private readonly double[][] _given = new double[models.Count][];
    private readonly double[][] _filled = new double[models.Count][];
    private readonly bool[] _hasGaps = new bool[models.Count];
    private readonly bool[] _hasRow = new bool[places];
    private readonly double[] _mix = new double[places];
    private readonly double[] _support = new double[places];

    /// <summary>The models whose forecast is known anywhere.</summary>
    public List<int> Members { get; } = [];

    /// <summary>The places at which any of them has a row.</summary>
    public int RowCount => _hasRow.AsSpan().Count(true);

    /// <returns>Whether there is anything to blend.</returns>
    public bool Load(DemandShard shard, int group, string horizon)
    {
        Members.Clear();
        Array.Clear(_hasRow);
        foreach (var (_, series, range) in shard.Cells.Slice(shard.Groups[group].FirstCell, shard.Groups[group].Cells))
        {
            if (series.Horizon == horizon && models.BinarySearch(series.Model, StringComparer.Ordinal) is >= 0 and var model)
            {
                Admit(model, shard[range]);
            }
        }

        return Members.Count > 0;
    }

    /// <summary>Writes the weighted mean of the members' shares, times the same mean of their totals.</summary>
    /// <remarks>A forecast of nothing has no shares, so it counts only in the total. What no member knows stays unknown.</remarks>
    public void Mix(ReadOnlySpan<double> weights, DemandRows into)
    {
        Array.Clear(_mix);
        double total = 0,
            ofTotals = 0,
            ofShares = 0;
        foreach (var model in Members)
        {
            var values = Completed(model, weights);
            var own = SumOfKnown(values);
            (total, ofTotals, ofShares) = (
                total + (weights[model] * own),
                ofTotals + weights[model],
                ofShares + (own > 0 ? weights[model] : 0)
            );
            TensorPrimitives.MultiplyAdd<double>(values, own > 0 && Members.Count > 1 ? weights[model] / own : 1, _mix, _mix);
        }

        var scale = ofShares > 0 && Members.Count > 1 ? total / ofTotals / ofShares : 1;
        for (int place = 0, row = 0; place < places; place++)
        {
            if (_hasRow[place])
            {
                (into.Locales[row], into.Values[row]) = ((ushort)place, _mix[place] * scale);
                row++;
            }
        }
    }

    /// <summary>The members' shares and the actual ones, over the places where both are known. Null if they teach nothing.</summary>
    /// <remarks>They are cut down to the places that are kept, where the costs are.</remarks>
    public Example? ToExample(DemandRows actuals, ReadOnlySpan<double> weights, int[]? kept)
    {
        var actual = new double[places];
        Spread(actuals, settings.AbsentActuals, actual);
        var (members, shares) = (new List<int>(), new List<double[]>());
        var unknown = (double[])[.. actual];
        TensorPrimitives.Add<double>(unknown, Completed(Members[0], weights), unknown);
        foreach (var model in Members)
        {
            double[] values = [.. Completed(model, weights)];
            if (ToShares(values, unknown))
            {
                members.Add(model);
                shares.Add(Among(kept, values));
            }
        }

        return members.Count > 1 && ToShares(actual, unknown) ? new Example([.. members], [.. shares], Among(kept, actual)) : null;
    }

    private static double[] Among(int[]? kept, double[] values) => kept is null ? values : Array.ConvertAll(kept, place => values[place]);

    private static void Spread(DemandRows rows, AbsentRule? absent, Span<double> values)
    {
        values.Fill(absent == AbsentRule.Unknown ? double.NaN : 0);
        for (var row = 0; row < rows.Count; row++)
        {
            values[rows.Locales[row]] = rows.Values[row] < 0 ? 0 : rows.Values[row];
        }
    }

    private static double SumOfKnown(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value > 0 ? value : 0;
        }

        return sum;
    }

    private static bool ToShares(Span<double> values, ReadOnlySpan<double> unknown)
    {
        for (var place = 0; place < values.Length; place++)
        {
            values[place] = double.IsNaN(unknown[place]) ? 0 : values[place];
        }

        var total = SumOfKnown(values);
        TensorPrimitives.Divide(values, total, values);
        return total > 0 && double.IsFinite(total);
    }

    private void Admit(int model, DemandRows rows)
    {
        if (rows.Count == 0 || TensorPrimitives.IsNaNAll<double>(rows.Values))
        {
            return;
        }

        Spread(rows, settings.AbsentForecasts, _given[model] ??= new double[places]);
        _hasGaps[model] = TensorPrimitives.IsNaNAny<double>(_given[model]);
        Members.Add(model);
        foreach (var place in rows.Locales)
        {
            _hasRow[place] = true;
        }
    }

    /// <summary>A model's forecast with each unknown value taken from the others, scaled to its size where both are known.</summary>
    private double[] Completed(int model, ReadOnlySpan<double> weights)
    {
        var own = _given[model];
        if (!_hasGaps[model])
        {
            return own;
        }

        var filled = _filled[model] ??= new double[places];
        Array.Clear(filled);
        Array.Clear(_support);
        foreach (var other in Members)
        {
            var theirs = _given[other];
            var ratio = RatioWhereKnown(own, theirs);
            for (var place = 0; place < places; place++)
            {
                if (double.IsNaN(own[place]) && !double.IsNaN(theirs[place]))
                {
                    filled[place] += weights[other] * ratio * theirs[place];
                    _support[place] += weights[other];
                }
            }
        }

        for (var place = 0; place < places; place++)
        {
            filled[place] = double.IsNaN(own[place]) ? filled[place] / _support[place] : own[place];
        }

        return filled;
    }

    private static double RatioWhereKnown(double[] ours, double[] theirs)
    {
        double above = 0,
            below = 0;
        for (var place = 0; place < ours.Length; place++)
        {
            (above, below) = double.IsNaN(ours[place] + theirs[place]) ? (above, below) : (above + ours[place], below + theirs[place]);
        }

        return below > 0 ? above / below : 1;
    }
}
