using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring;
using GotEval.Scoring.Plans;
using GotEval.Storage.Formats;

namespace GotEval.Running.Runs;

/// <summary>
/// Adds up the plans of each series. A silo does it for a shard where that saves a reader much, and the reader for the rest.
/// </summary>
/// <param name="geography">The run's locales.</param>
/// <param name="series">How many series it may meet.</param>
/// <param name="models">The only models that are wanted. Null wants all.</param>
internal sealed class PlanSums(Geography geography, int series, IReadOnlySet<string>? models = null)
{
    private const long MostDenseLanes = 4_000_000;

    private readonly Dictionary<Series, FlowTally> _tallies = [];
    private readonly PlanFormat _format = new(geography.Places);
    private readonly int _locales = geography.Locales.Count;
    private readonly PlanLanes _plan = new();
    private readonly PlannedCell _cell = new(geography, new(geography));

    /// <summary>A shard's sums for each period, if they have fewer lanes than it has rows, as they do over few locales.</summary>
    public static FlowSums[]? OfShard(SolvedCells cells, DemandShard input, Geography geography)
    {
        var keys = cells.Scores.Keys;
        var parts = keys.DistinctBy(key => (key.Series, key.Period)).Count();
        if (Math.Max((long)geography.Locales.Count * geography.Locales.Count, 10L * geography.Locales.Count) * parts > input.RowCount)
        {
            return null;
        }

        var (sums, all) = (new PlanSums(geography, parts), new List<FlowSums>());
        for (var cell = 0; cell < keys.Length; cell++)
        {
            sums.Add(cells, cell, input, products: null);
            if (cell + 1 == keys.Length || keys[cell + 1].Period != keys[cell].Period)
            {
                all.AddRange(sums.ToArray().Select(one => one with { Period = keys[cell].Period, ByPeriod = null }));
            }
        }

        return [.. all];
    }

    /// <summary>Takes in the scored cells. Without their input, the plans are in the first version's form.</summary>
    public void Add(SolvedCells cells, DemandShard? input, ProductTable? products, Predicate<CellKey>? counts = null)
    {
        for (var cell = 0; cell < cells.Plans.Length; cell++)
        {
            if (IsWanted(cells.Scores.Keys[cell].Series) && counts?.Invoke(cells.Scores.Keys[cell]) != false)
            {
                Add(cells, cell, input, products);
            }
        }
    }

    public void Add(FlowSums sums)
    {
        if (IsWanted(sums.Series))
        {
            TallyOf(sums.Series).Add(sums);
        }
    }

    /// <summary>In order of series. It then starts afresh.</summary>
    public FlowSums[] ToArray()
    {
        // Each tally is let go as it is read, or many series would be held twice.
        var order = _tallies.Keys.Order(Series.Order).ToArray();
        return Array.ConvertAll(order, one =>
        {
            var sums = _tallies[one].ToSums(one);
            _tallies.Remove(one);
            return sums;
        });
    }

    private void Add(SolvedCells cells, int cell, DemandShard? input, ProductTable? products)
    {
        if (cells.Scores[cell] is { Status: CellStatus.Scored } line && products.Weigh(line) is { Actual: > 0 } score)
        {
            _format.Read(cells.Plans[cell].Span, input, cell, _plan);
            TallyOf(line.Key.Series).Add(_cell.Load(_plan, score, input, cell), line.Key.Period);
        }
    }

    private bool IsWanted(Series one) => models?.Contains(one.Model) != false;

    private FlowTally TallyOf(Series one) =>
        _tallies.TryGetValue(one, out var tally)
            ? tally
            : _tallies[one] = new FlowTally(_locales, dense: (long)_locales * _locales * series <= MostDenseLanes);
}
