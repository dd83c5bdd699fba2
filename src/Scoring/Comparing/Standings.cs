using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>Ranks models by head-to-head wins less losses on shared cells, so that skipping hard cells gains a model nothing.</summary>
/// <remarks>When all models scored the same cells, this is the order of their weighted scores.</remarks>
internal static class Standings
{
    /// <summary>The models that are named, the best first and the unranked last.</summary>
    public static List<Standing> Of(Arena arena, List<string> allModels, IEnumerable<string> named, RankMeasure by, Accuracy accuracy)
    {
        var models = named.Select(model => new Contestant(model, allModels.IndexOf(model), arena)).ToList();
        var between = arena.BetweenAll();
        foreach (var (index, ours) in models.Index())
        {
            foreach (var theirs in models.Skip(index + 1))
            {
                var sums = ours.Index < theirs.Index ? between[ours.Index][theirs.Index] : between[theirs.Index][ours.Index].Swapped;
                if (sums.Cells > 0)
                {
                    ours.Meet(sums, accuracy);
                    theirs.Meet(sums.Swapped, accuracy);
                }
            }
        }

        var scored = models.FindAll(model => model.Own.Cells > 0);
        var ranked = scored.Count == 1 ? scored : scored.FindAll(model => model.HasMet);
        return
        [
            .. models
                .Select(StandingOf)
                .OrderBy(standing => standing.Rank ?? int.MaxValue)
                .ThenByDescending(standing => standing.DemandCoverage),
        ];

        Standing StandingOf(Contestant model) =>
            new(
                model.Model,
                RankOf(model, by),
                double.IsNaN(model.Own.Model.EnergyCost) ? null : RankOf(model, RankMeasure.Energy),
                RankOf(model, RankMeasure.Wape),
                model.Own.Cells,
                arena.ScoredByAny > 0 ? (double)model.Own.Cells / arena.ScoredByAny : null,
                arena.Demand > 0 ? Math.Min(1, model.Own.Model.Actual / arena.Demand) : null
            );

        int? RankOf(Contestant model, RankMeasure measure) =>
            ranked.Contains(model) ? 1 + ranked.Count(other => other.Beats(model, measure)) : null;
    }

    private sealed class Contestant(string model, int index, Arena arena)
    {
        private static readonly RankMeasure[] Measures = Enum.GetValues<RankMeasure>();

        private readonly (int NetWins, double Margin)[] _results = new (int, double)[Measures.Length];

        public string Model => model;

        public int Index => index;

        public PairSums Own { get; } = arena.OwnOf(index);

        public bool HasMet { get; private set; }

        public void Meet(PairSums sums, Accuracy accuracy)
        {
            HasMet = true;
            foreach (var measure in Measures)
            {
                if (accuracy.Order(sums, measure) is var order and not 0)
                {
                    _results[(int)measure].NetWins -= order;
                    _results[(int)measure].Margin -= sums.DifferenceBy(measure) / (sums.Model.By(measure) + sums.Rival.By(measure));
                }
            }
        }

        /// <summary>Relative margins settle equal records, where they differ by more than the scores' own error.</summary>
        public bool Beats(Contestant other, RankMeasure measure)
        {
            var (ours, theirs) = (_results[(int)measure], other._results[(int)measure]);
            return ours.NetWins != theirs.NetWins ? ours.NetWins > theirs.NetWins : ours.Margin > theirs.Margin + 1e-6;
        }
    }
}

/// <summary>A model's place among the others.</summary>
/// <param name="Model">The model.</param>
/// <param name="Rank">Null when it shares no scored cell with another model. Tied models have the same rank.</param>
/// <param name="EnergyRank">The same, by energy.</param>
/// <param name="WapeRank">The same, by WAPE.</param>
/// <param name="Scored">Its scored cells that carry any weight.</param>
/// <param name="Coverage">Those cells, as a share of the ones that any model scored.</param>
/// <param name="DemandCoverage">Its scored demand, as a share of the actual demand that any model forecast.</param>
internal sealed record Standing(
    string Model,
    int? Rank,
    int? EnergyRank,
    int? WapeRank,
    long Scored,
    double? Coverage,
    double? DemandCoverage
);
