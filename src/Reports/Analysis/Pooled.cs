using GotEval.Contracts;

namespace GotEval.Reports.Analysis;

/// <summary>Several aggregates taken together, such as a model's horizons.</summary>
internal sealed class Pooled(IEnumerable<Aggregate> aggregates)
{
    private readonly List<Aggregate> _rows = [.. aggregates];

    public long Cells => _rows.Sum(row => row.Cells);

    public long Scored => _rows.Sum(row => row.Scored);

    public double? Score => ByDemand(row => row.Headline);

    public double? Wape => ByDemand(row => row.Wape);

    public double? Bias => ByDemand(row => row.Bias);

    public double? Floor => ByDemand(row => row.GotFloorWeighted);

    public double? Excess => ByDemand(row => row.GotExcessWeighted);

    public double? Mae => Mean(row => row.Mae, row => row.Scored);

    public double? Rmse => Mean(row => row.Rmse * row.Rmse, row => row.Scored) is { } squared ? Math.Sqrt(squared) : null;

    public double? TotalCost => _rows.Exists(row => row.TotalCost is not null) ? _rows.Sum(row => row.TotalCost) : null;

    public long Uncosted => _rows.Sum(row => row.Uncosted);

    private double? ByDemand(Func<Aggregate, double?> figure) => Mean(figure, row => row.ActualTotal);

    private double? Mean(Func<Aggregate, double?> figure, Func<Aggregate, double> weight)
    {
        double sum = 0,
            total = 0;
        foreach (var row in _rows)
        {
            if (figure(row) is { } value)
            {
                sum += value * weight(row);
                total += weight(row);
            }
        }

        return total > 0 ? sum / total : null;
    }
}
