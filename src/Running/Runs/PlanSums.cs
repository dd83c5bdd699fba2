using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring;
using GotEval.Storage.Formats;

namespace GotEval.Running.Runs;

/// <summary>
/// Adds up the plans of each series. A silo does it for a shard where that saves a reader much, and the reader for the rest.
/// </summary>
internal sealed class PlanSums(Geography geography, int series)
{
    private const long MostDenseLanes = 8_000_000;

    private readonly Dictionary<Series, FlowTally> _tallies = [];
    private readonly PlanFormat _format = new(geography.Places);
    private readonly int _locales = geography.Locales.Count;
    private readonly PlanLanes _plan = new();

    /// <summary>A shard's sums if they have fewer lanes than it has rows, as they do over few locales.</summary>
    public static FlowSums[]? OfShard(SolvedCells cells, DemandShard input, Geography geography)
    {
        var series = cells.Scores.Keys.DistinctBy(key => key.Series).Count();
        if ((long)geography.Locales.Count * geography.Locales.Count * series > input.RowCount)
        {
            return null;
        }

        var sums = new PlanSums(geography, series);
        sums.Add(cells, input, products: null);
        return sums.ToArray();
    }

    /// <summary>Takes in the scored cells. Without their input, the plans are in the first version's form.</summary>
    public void Add(SolvedCells cells, DemandShard? input, ProductTable? products, Predicate<CellKey>? counts = null)
    {
        for (var cell = 0; cell < cells.Plans.Length; cell++)
        {
            if (cells.Scores[cell] is { Status: CellStatus.Scored } line && counts?.Invoke(line.Key) != false)
            {
                _format.Read(cells.Plans[cell].Span, input, cell, _plan);
                TallyOf(line.Key.Series).Add(_plan, products.Weigh(line).Actual);
            }
        }
    }

    public void Add(FlowSums sums) => TallyOf(sums.Series).Add(sums);

    /// <summary>In order of series.</summary>
    public FlowSums[] ToArray() => [.. _tallies.OrderBy(one => one.Key, Series.Order).Select(one => one.Value.ToSums(one.Key))];

    private FlowTally TallyOf(Series one) =>
        _tallies.TryGetValue(one, out var tally)
            ? tally
            : _tallies[one] = new FlowTally(_locales, dense: (long)_locales * _locales * series <= MostDenseLanes);
}
