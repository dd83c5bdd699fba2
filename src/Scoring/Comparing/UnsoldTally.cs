using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring.Comparing;

/// <summary>How much of each model's forecast is for products with no actuals, in the periods in which other products have some.</summary>
internal sealed class UnsoldTally(int models)
{
    private readonly Dictionary<(int Model, Period Period), (double Unsold, double All)> _forecasts = [];
    private readonly HashSet<Period> _withActuals = [];
    private double[]? _shares;

    public void Add(int model, Period period, ScoreRow cell)
    {
        var units = cell.Worth * (cell.Figures[Totals.Forecast] ?? 0);
        ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(_forecasts, (model, period), out _);
        sums = (sums.Unsold + (cell.HasActuals ? 0 : units), sums.All + units);
        if (cell.HasActuals && cell.Status != CellStatus.UnknownActual)
        {
            _withActuals.Add(period);
        }
    }

    /// <summary>Ask for it only after the last cell.</summary>
    public double ShareOf(int model) => (_shares ??= Shares())[model];

    private double[] Shares()
    {
        var sums = _forecasts.Where(one => _withActuals.Contains(one.Key.Period)).ToLookup(one => one.Key.Model, one => one.Value);
        return
        [
            .. Enumerable
                .Range(0, models)
                .Select(model => sums[model].Sum(one => one.All) is > 0 and var all ? sums[model].Sum(one => one.Unsold) / all : 0),
        ];
    }
}
