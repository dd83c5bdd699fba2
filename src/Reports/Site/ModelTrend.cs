using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Drawing;
using GotEval.Reports.Parts;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Site;

/// <summary>Some periods of a scorecard by model, from aggregates alone.</summary>
internal sealed class ModelTrend
{
    private readonly ILookup<(string Model, Period Period), Aggregate> _cells;

    public ModelTrend(Scorecard card, ScoreFilter filter, IReadOnlyList<Aggregate> rows)
    {
        _cells = rows.ToLookup(row => (row.Series.Model, row.Period.GetValueOrDefault()));
        Periods = [.. card.Periods.Where(filter.Covers)];
        Spans = card.Spans(filter);
        Alike = [.. Periods.SkipWhile(period => period != Spans[^1].First)];
        Basis = Spans is [.., var last] ? new RunInfo(default) { Settings = last.Settings, Unit = last.Unit } : new RunInfo(default);
        Models = [.. rows.Select(row => row.Series.Model).Distinct().OrderBy(model => Of(model, Alike).Score ?? double.PositiveInfinity)];
        Charted = [.. Models.Take(LineChart.Pens.Count)];
        var alerted = card.Nights.DistinctBy(night => night.Origin).SelectMany(night => night.Alerts).Select(alert => alert.Period?.Label);
        Chart = Trend.Of(
            "period",
            Charted,
            rows,
            [.. Periods.Select(period => period.Label)],
            row => row.Period.GetValueOrDefault().Label,
            [.. alerted.OfType<string>()]
        );
    }

    public IReadOnlyList<Period> Periods { get; }

    public IReadOnlyList<SettingsSpan> Spans { get; }

    /// <summary>The periods since the settings last changed. Only these are ever added up.</summary>
    public IReadOnlyList<Period> Alike { get; }

    /// <summary>Their settings and unit.</summary>
    public RunInfo Basis { get; }

    /// <summary>The lowest score first.</summary>
    public IReadOnlyList<string> Models { get; }

    public IReadOnlyList<string> Charted { get; }

    /// <summary>Null when fewer than two periods have scores.</summary>
    public Trend? Chart { get; }

    public static ScoreFilter Last(Scorecard card, int periods) =>
        new() { From = card.Periods.Count > periods ? card.Periods[^periods] : null };

    public Pooled Of(string model, IEnumerable<Period> periods) => new(periods.SelectMany(period => _cells[(model, period)]));
}
