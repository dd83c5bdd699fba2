using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Parts;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Page;

/// <summary>Some models' figures by period and by horizon, in the measure that ranks them.</summary>
internal sealed class Trends(RunResults results, Judgement judgement, List<string> models)
{
    private readonly ScoreLedger _ledger = judgement.Ledger;

    public IReadOnlyList<string> Models => models;

    /// <summary>Over each model's own cells. Null when there is only one period.</summary>
    public Trend? ByPeriod =>
        field ??= Trend.Of(
            "period",
            models,
            results.Periods,
            [.. _ledger.Periods.Select(period => period.Label)],
            row => row.Period.GetValueOrDefault().Label,
            figureOf: pooled => Plotted(pooled.By(judgement.RankBy))
        );

    /// <summary>Over the cells that the models at a horizon all share. Null when there is only one horizon, or no such cells.</summary>
    public Trend? ByHorizon
    {
        get
        {
            var shared = judgement.HorizonLeads.SelectMany(one => SharedAt(one.Horizon, one.Lead)).ToDictionary();
            return Trend.Of(
                "horizon",
                models,
                results.Models.Where(row => shared.ContainsKey(row.Series)),
                _ledger.Horizons,
                row => row.Series.Horizon,
                figureOf: pooled =>
                    pooled.Rows.Count == 0
                        ? null
                        : Plotted(PairSums.Total(pooled.Rows.Select(row => shared[row.Series])).Model.By(judgement.RankBy))
            );
        }
    }

    /// <summary>A model's worst periods, the worst first.</summary>
    public IEnumerable<PeriodScore> WorstPeriods(string model) =>
        results
            .Periods.Where(row => row.Series.Model == model && row.Scored > 0)
            .GroupBy(
                row => row.Period.GetValueOrDefault().Label,
                (label, rows) => new PeriodScore(new Period(label), new Pooled(rows).Score)
            )
            .OrderByDescending(period => period.Score);

    private double? Plotted(double? figure) => judgement.RankBy == RankMeasure.Wape ? 100 * figure : figure;

    /// <summary>Nothing where those cells would put another model first than the ranking does, which rests on more of them.</summary>
    private IEnumerable<KeyValuePair<Series, PairSums>> SharedAt(string horizon, Lead lead)
    {
        var present = lead.Ranking.Where(standing => standing.Scored > 0 && models.Contains(standing.Model)).ToList();
        var sums =
            present.Count == 0
                ? null
                : _ledger.At(horizon).SharedBy(present.ConvertAll(standing => _ledger.Models.IndexOf(standing.Model)));
        return
            sums is [{ Cells: > 0 } first, ..]
            && (present[0] != lead.Best || Array.TrueForAll(sums, other => first.Model.By(lead.By) <= other.Model.By(lead.By) * (1 + 1e-6)))
            ? present.Zip(sums, (standing, own) => KeyValuePair.Create(new Series(standing.Model, horizon), own))
            : [];
    }
}

internal sealed record PeriodScore(Period Period, double? Score);
