using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Parts;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Page;

/// <summary>Some models' weighted scores by period and by horizon, each over its own cells.</summary>
internal sealed class Trends(RunResults results, ScoreLedger ledger, IReadOnlyList<string> models)
{
    public IReadOnlyList<string> Models => models;

    /// <summary>Null when there is only one period.</summary>
    public Trend? ByPeriod { get; } =
        Trend.Of("period", models, results.Periods, [.. ledger.Periods.Select(period => period.Label)], row =>
            row.Period.GetValueOrDefault().Label
        );

    /// <summary>Null when there is only one horizon.</summary>
    public Trend? ByHorizon { get; } = Trend.Of("horizon", models, results.Models, ledger.Horizons, row => row.Series.Horizon);

    /// <summary>A model's worst periods, the worst first.</summary>
    public IEnumerable<PeriodScore> WorstPeriods(string model) =>
        results
            .Periods.Where(row => row.Series.Model == model && row.Scored > 0)
            .GroupBy(
                row => row.Period.GetValueOrDefault().Label,
                (label, rows) => new PeriodScore(new Period(label), new Pooled(rows).Score)
            )
            .OrderByDescending(period => period.Score);
}

internal sealed record PeriodScore(Period Period, double? Score);
