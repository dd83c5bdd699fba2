using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>Ranks models by head-to-head wins less losses on shared cells, so that skipping hard cells gains a model nothing.</summary>
/// <remarks>When all models scored the same cells, this is the order of their weighted scores.</remarks>
internal static class Standings
{
    /// <summary>The models that forecast at any of the horizons, the best first and the unranked last.</summary>
    public static List<Standing> Of(ScoreLedger ledger, IEnumerable<Aggregate> aggregates, IReadOnlyList<string> horizons)
    {
        var models = aggregates
            .Where(row => horizons.Contains(row.Series.Horizon))
            .GroupBy(row => row.Series.Model, (model, rows) => new Contestant(model, new Pooled(rows)))
            .ToList();
        for (var first = 0; first < models.Count; first++)
        {
            for (var second = first + 1; second < models.Count; second++)
            {
                if (PairSums.Binned(ledger, models[first].Model, models[second].Model, horizons, 1, _ => 0)[0] is { Cells: > 0 } sums)
                {
                    models[first].Meet(sums.Model, sums.Rival);
                    models[second].Meet(sums.Rival, sums.Model);
                }
            }
        }

        var scored = models.FindAll(model => model.Own.Scored > 0);
        var ranked = scored.Count == 1 ? scored : scored.FindAll(model => model.HasMet);
        var possible = horizons.Sum(horizon => (long)ledger.CountScoredByAny(horizon));
        return
        [
            .. models
                .Select(model => new Standing(
                    model.Model,
                    RankOf(model, one => one.ByScore),
                    RankOf(model, one => one.ByWape),
                    model.Own,
                    possible > 0 ? (double)model.Own.Scored / possible : null
                ))
                .OrderBy(standing => standing.Rank ?? int.MaxValue)
                .ThenByDescending(standing => standing.Own.Scored),
        ];

        int? RankOf(Contestant model, Func<Contestant, Results> results) =>
            ranked.Contains(model) ? 1 + ranked.Count(other => results(other).Beats(results(model))) : null;
    }

    private sealed class Contestant(string model, Pooled own)
    {
        public string Model => model;

        public Pooled Own => own;

        public Results ByScore { get; } = new();

        public Results ByWape { get; } = new();

        public bool HasMet { get; private set; }

        public void Meet(SideSums ours, SideSums theirs)
        {
            HasMet = true;
            ByScore.Add(ours.Score, theirs.Score);
            ByWape.Add(ours.Wape, theirs.Wape);
        }
    }

    private sealed class Results
    {
        private int _netWins;
        private double _margin;

        public void Add(double ours, double theirs)
        {
            var outcome = Comparison.Order(theirs, ours);
            _netWins += outcome;
            _margin += outcome == 0 ? 0 : (theirs - ours) / (theirs + ours);
        }

        /// <summary>Relative margins settle equal records, where they differ by more than the scores' own error.</summary>
        public bool Beats(Results other) => _netWins != other._netWins ? _netWins > other._netWins : _margin > other._margin + 1e-6;
    }
}

/// <summary>A model's place among the others.</summary>
/// <param name="Model">The model.</param>
/// <param name="Rank">Null when it shares no scored cell with another model. Tied models have the same rank.</param>
/// <param name="WapeRank">The same, by WAPE.</param>
/// <param name="Own">Its figures over all its own cells.</param>
/// <param name="Coverage">Its scored cells, as a share of those that any model scored.</param>
internal sealed record Standing(string Model, int? Rank, int? WapeRank, Pooled Own, double? Coverage);
