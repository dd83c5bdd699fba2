using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring.Comparing;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measures;

namespace GotEval.Scoring.Blending;

/// <summary>Scores a blend and equal weights as if they were two more models of the run, and judges them by the report's rules.</summary>
internal sealed class BlendTrial
{
    private readonly List<string> _models;
    private readonly RunCosts _costs;
    private readonly RunMeasures _measures;
    private readonly ScoreLedger _ledger;
    private readonly Accuracy _accuracy;
    private readonly double[] _equalWeights;
    private readonly ConcurrentBag<SolverSet> _solvers = [];

    // The ledger takes models in ordinal order, so these two come after all others, whatever those are called.
    private readonly string _blend;
    private readonly string _equal;

    public BlendTrial(
        List<string> models,
        IEnumerable<Series> series,
        IEnumerable<Period> periods,
        RunInfo run,
        RunCosts costs,
        ProductTable? products
    )
    {
        (_models, _costs, _blend, _equal) = (models, costs, $"{models[^1]} blend", $"{models[^1]} equal");
        _equalWeights = [.. models.Select(_ => 1.0)];

        // Measures that a user switches on play no part in a verdict, and may take long.
        _measures = new MeasureList([.. MeasureList.Standard.All.Where(measure => measure is Timing || !measure.Settings.Any())]).For(
            run.Settings
        );
        _accuracy = Accuracy.Of(run);
        Series[] all = [.. series.SelectMany(one => new[] { one, one with { Model = _blend }, one with { Model = _equal } }).Distinct()];
        _ledger = new ScoreLedger(all, periods, _measures, products);
    }

    /// <summary>Mixes and scores some products of one period. Any number of threads may do so at once.</summary>
    public TrialPart Score(
        DemandShard demand,
        int[] groups,
        IReadOnlyDictionary<string, Fit> fits,
        Panel panel,
        CancellationToken cancellation
    )
    {
        var (mixed, slots) = (new DemandShard(), new List<TrialSlot>());
        foreach (var group in groups.Where(group => demand.Groups[group].Actuals is not null))
        {
            var actuals = demand[demand.Groups[group].Actuals.GetValueOrDefault()];
            mixed.Begin(demand.Groups[group].Key);
            var copy = mixed.AddActuals(actuals.Count);
            actuals.Locales.CopyTo(copy.Locales);
            actuals.Values.CopyTo(copy.Values);
            foreach (var (horizon, fit) in fits.Where(one => panel.Load(demand, group, one.Key)))
            {
                slots.Add(new TrialSlot(group, horizon, panel.Members.Count));
                AddMix(new Series(_blend, horizon), fit.Weights, group);
                AddMix(new Series(_equal, horizon), _equalWeights, group);
            }
        }

        var solvers = _solvers.TryTake(out var idle) ? idle : new SolverSet(SolverSet.Usual);
        var (scorer, table) = (
            new CellScorer(solvers, _costs, _measures, cancellation),
            ScoreTable.Empty(_measures.Stored, mixed.Cells.Length)
        );
        for (var cell = 0; cell < table.Count; cell++)
        {
            scorer.Score(mixed, cell, table, cell);
        }

        scorer.Finish();
        _solvers.Add(solvers);
        return new TrialPart(slots, table);

        void AddMix(Series series, double[] weights, int group)
        {
            var rows = mixed.AddForecast(series, panel.RowCount);
            panel.Mix(weights, rows);
            if (_measures.Settings.CommonLocales)
            {
                KeepCommon(demand, group, series.Horizon, rows);
            }
        }
    }

    /// <summary>Takes in a part's scores, beside those that the run has for the models.</summary>
    public void Add(TrialPart part, DemandShard demand, ScoreTable stored)
    {
        foreach (var (index, (group, horizon, _)) in part.Slots.Index())
        {
            var (_, _, first, count) = demand.Groups[group];
            for (var cell = first; cell < first + count; cell++)
            {
                if (stored.Keys[cell].Series.Horizon == horizon && _models.Contains(stored.Keys[cell].Series.Model))
                {
                    _ledger.Add(stored[cell]);
                }
            }

            _ledger.Add(part.BlendAt(index));
            _ledger.Add(part.EqualAt(index));
        }
    }

    /// <summary>The blend against the model that ranks first, and against equal weights. Null if nothing could be scored.</summary>
    public (Comparison Best, Comparison Equal)? Judge(RankMeasure by)
    {
        _ledger.Close();
        var arena = _ledger.Overall;
        return Standings.Of(arena, _ledger.Models, _models, by, _accuracy).Find(standing => standing.Scored > 0) is { } best
            ? (new(_ledger, arena, _blend, best.Model, _accuracy), new(_ledger, arena, _blend, _equal, _accuracy))
            : null;
    }

    /// <summary>Leaves out of a mix's score what the run left out of every model's.</summary>
    private void KeepCommon(DemandShard demand, int group, string horizon, DemandRows rows)
    {
        var (cell, marks) = (demand.Groups[group].FirstCell, new double[_costs.Geography.Places]);
        while (demand.Cells[cell].Series.Horizon != horizon)
        {
            cell++;
        }

        CommonLocales.Apply(demand, cell, _measures.Settings, marks);
        for (var row = 0; row < rows.Count; row++)
        {
            rows.Values[row] += marks[rows.Locales[row]];
        }
    }
}

/// <summary>One product of a shard at one horizon, and how many models forecast it.</summary>
internal readonly record struct TrialSlot(int Group, string Horizon, int Forecasts);

/// <summary>Some products and horizons, each with two lines of scores.</summary>
internal sealed record TrialPart(List<TrialSlot> Slots, ScoreTable Scores)
{
    public ScoreLine BlendAt(int slot) => Scores[2 * slot];

    public ScoreLine EqualAt(int slot) => Scores[(2 * slot) + 1];
}
