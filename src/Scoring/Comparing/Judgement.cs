using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Scoring.Measures;

namespace GotEval.Scoring.Comparing;

/// <summary>Which of a run's models is best, and whether that is clear.</summary>
internal sealed class Judgement
{
    /// <summary>The horizon of the rows that pool all horizons.</summary>
    private const string AllHorizons = "all";

    private readonly IReadOnlyList<Aggregate> _aggregates;
    private readonly Accuracy _accuracy;
    private readonly Dictionary<(string, string), Comparison> _compared = [];

    /// <param name="ledger">The run's scores.</param>
    /// <param name="run">The run, whose own measure of rank holds unless another is given.</param>
    /// <param name="aggregates">Its rows by model and horizon.</param>
    /// <param name="baseline">Null takes the best model.</param>
    /// <param name="rankBy">The measure behind the ranks.</param>
    /// <exception cref="BadInputException">The run lacks the baseline or the measure.</exception>
    public Judgement(
        ScoreLedger ledger,
        RunInfo run,
        IReadOnlyList<Aggregate> aggregates,
        string? baseline = null,
        RankMeasure? rankBy = null
    )
    {
        ModelNames.Require(aggregates.Select(row => row.Series), baseline, "take as the baseline");
        (Ledger, _aggregates, _accuracy) = (ledger, aggregates, Accuracy.Of(run));
        HasEnergy = aggregates.All(row => row.ActualTotal == 0 || row.EnergyWeighted is not null);
        RankBy = (rankBy ?? run.RankBy) switch
        {
            RankMeasure.Energy when !HasEnergy && rankBy != run.RankBy && rankBy is not null => throw new BadInputException(
                $"Run {run.Id} has no energy to rank by. If an earlier release stored it, `goteval reevaluate {run.Id}` adds that. "
                    + "Otherwise leave out --rank-by."
            ),
            RankMeasure.Energy when !HasEnergy => RankMeasure.Got,
            var measure => measure ?? RankMeasure.Got,
        };
        AllDemand = Math.Max(
            ledger.Overall.Demand,
            aggregates.GroupBy(row => row.Series.Horizon).Sum(rows => rows.Max(Coverage.AllDemandOf))
        );
        Lead = LeadIn(ledger.Overall);
        Baseline = baseline ?? (Ranking is [var best, ..] ? best.Model : "");
    }

    public ScoreLedger Ledger { get; }

    public RankMeasure RankBy { get; }

    public bool HasEnergy { get; }

    /// <summary>Over all horizons.</summary>
    public Lead Lead { get; }

    /// <summary>Over all horizons, the best first.</summary>
    public IReadOnlyList<Standing> Ranking => Lead.Ranking;

    public string Baseline { get; }

    /// <summary>Runs of earlier releases did not count what no model forecast. There the demand in the cells is all that is known.</summary>
    private double AllDemand { get; }

    /// <summary>Which model leads at each horizon that has scores. Empty when there is only one horizon.</summary>
    public IReadOnlyList<(string Horizon, Lead Lead)> HorizonLeads =>
        field ??= [
            .. from horizon in Ledger.Horizons
            where Ledger.Horizons.Count > 1 && Ledger.At(horizon).ScoredByAny > 0
            select (horizon, LeadIn(Ledger.At(horizon))),
        ];

    /// <summary>A model's figures over all its own cells.</summary>
    public Pooled Own(string model) => new(_aggregates.Where(row => row.Series.Model == model));

    /// <summary>A model's scored demand, as a share of all actual demand in the periods that were forecast.</summary>
    public double? CoverageOf(string model) =>
        AllDemand > 0 ? Math.Min(1, Ledger.Overall.OwnOf(Ledger.Models.IndexOf(model)).Model.Actual / AllDemand) : null;

    /// <summary>Over all horizons.</summary>
    public Comparison Compare(string model, string rival) => Compare(Ledger.Overall, model, rival);

    /// <summary>Whether some models' figures stand in the order of their ranks. Figures over different cells may not.</summary>
    public static bool AreInOrder(IEnumerable<(int? Rank, double? Figure)> models)
    {
        var ranked = models
            .Where(model => model is (not null, not null))
            .OrderBy(model => model.Rank)
            .ThenBy(model => model.Figure)
            .ToList();
        return ranked.Zip(ranked.Skip(1)).All(next => next.First.Figure <= next.Second.Figure * (1 + 1e-6));
    }

    /// <summary>The best two models that scored some cell on different locales, if any did.</summary>
    public Comparison? FirstOnOtherLocales() =>
        Ranking.FirstOrDefault(standing => Ledger.Overall.HasMismatch(Ledger.Models.IndexOf(standing.Model))) is { } first
            ? Ranking.Select(other => Compare(first.Model, other.Model)).First(pair => pair.Mismatches > 0)
            : null;

    /// <summary>Which model leads in a part of the run, such as a group of products.</summary>
    public Lead LeadIn(Arena arena) =>
        new(Standings.Of(arena, Ledger.Models, Ledger.Models, RankBy, _accuracy), RankBy, (model, rival) => Compare(arena, model, rival));

    /// <summary>Each model against the baseline: over all horizons, and then at each.</summary>
    public IEnumerable<ModelComparison> Rows() =>
        Ledger.Horizons is [var only]
            ? RowsAt(only, Ledger.Overall, _aggregates)
            : RowsAt(AllHorizons, Ledger.Overall, _aggregates)
                .Concat(
                    Ledger.Horizons.SelectMany(horizon =>
                        RowsAt(horizon, Ledger.At(horizon), [.. _aggregates.Where(row => row.Series.Horizon == horizon)])
                    )
                );

    /// <summary>Only those over all horizons are asked for again, and so kept.</summary>
    private Comparison Compare(Arena arena, string model, string rival) =>
        arena == Ledger.Overall
            ? CollectionsMarshal.GetValueRefOrAddDefault(_compared, (model, rival), out _) ??= new(Ledger, arena, model, rival, _accuracy)
            : new(Ledger, arena, model, rival, _accuracy);

    private IEnumerable<ModelComparison> RowsAt(string horizon, Arena arena, IReadOnlyList<Aggregate> aggregates)
    {
        var own = aggregates.ToLookup(row => row.Series.Model);
        var ranking = Standings.Of(arena, Ledger.Models, own.Select(model => model.Key), RankBy, _accuracy);
        var baselineCoverage = ranking.Find(standing => standing.Model == Baseline) is { } baseline ? baseline.Coverage : 0;
        foreach (var standing in ranking)
        {
            var pair = Compare(arena, standing.Model, Baseline);
            yield return new ModelComparison(standing.Model, horizon, Baseline)
            {
                Rank = standing.Rank,
                EnergyRank = standing.EnergyRank,
                WapeRank = standing.WapeRank,
                Cells = own[standing.Model].Sum(row => row.Cells),
                Scored = own[standing.Model].Sum(row => row.Scored),
                Coverage = standing.Coverage,
                BaselineCoverage = baselineCoverage,
                DemandCoverage = standing.DemandCoverage,
                SharedCells = pair.Sums.Cells,
                Score = pair.By(RankMeasure.Got),
                Energy = pair.By(RankMeasure.Energy),
                Wape = pair.By(RankMeasure.Wape),
                Verdict = pair.VerdictBy(RankMeasure.Got),
                EnergyVerdict = HasEnergy ? pair.VerdictBy(RankMeasure.Energy) : null,
                WapeVerdict = pair.VerdictBy(RankMeasure.Wape),
                Caveats = [.. pair.CaveatsBy(RankMeasure.Got), .. pair.CaveatsBy(RankBy).Where(caveat => caveat == Caveat.UnsoldCells)],
            };
        }
    }
}
