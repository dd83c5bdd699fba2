using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Drawing;
using GotEval.Reports.Markup;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Page;

/// <summary>Some models' weighted scores by period and by horizon, each over its own cells.</summary>
internal sealed class Trends(RunResults results, ScoreLedger ledger, IReadOnlyList<string> models)
{
    private const int MostPoints = 120;

    public IReadOnlyList<string> Models => models;

    /// <summary>Null when there is only one period.</summary>
    public Trend? ByPeriod { get; } =
        Of("period", models, results.Periods, [.. ledger.Periods.Select(period => period.Label)], row =>
            row.Period.GetValueOrDefault().Label
        );

    /// <summary>Null when there is only one horizon.</summary>
    public Trend? ByHorizon { get; } = Of("horizon", models, results.Models, ledger.Horizons, row => row.Series.Horizon);

    /// <summary>A model's worst periods, the worst first.</summary>
    public IEnumerable<PeriodScore> WorstPeriods(string model) =>
        results
            .Periods.Where(row => row.Series.Model == model && row.Scored > 0)
            .GroupBy(
                row => row.Period.GetValueOrDefault().Label,
                (label, rows) => new PeriodScore(new Period(label), new Pooled(rows).Score)
            )
            .OrderByDescending(period => period.Score);

    private static Trend? Of(
        string noun,
        IReadOnlyList<string> models,
        IEnumerable<Aggregate> all,
        IReadOnlyList<string> order,
        Func<Aggregate, string> labelOf
    )
    {
        var rows = all.Where(row => row.Scored > 0 && models.Contains(row.Series.Model)).ToLookup(labelOf);
        var labels = order.Where(rows.Contains).ToList();
        if (labels.Count < 2)
        {
            return null;
        }

        var points = labels.Chunk((labels.Count + MostPoints - 1) / MostPoints).ToList();
        var lines = models.Select(model =>
            points.ConvertAll(point => new Pooled(point.SelectMany(label => rows[label]).Where(row => row.Series.Model == model)).Score)
        );
        return new Trend(
            noun,
            points[0].Length,
            new LineChart($"Line chart of the score by {noun}", points.ConvertAll(point => Words.Label(point[0], 20)), [.. lines])
        );
    }
}

/// <summary>A chart in which each point pools so many periods or horizons.</summary>
internal sealed record Trend(string Noun, int PerPoint, LineChart Chart);

internal sealed record PeriodScore(Period Period, double? Score);
