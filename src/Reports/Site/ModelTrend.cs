using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Drawing;
using GotEval.Reports.Parts;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Site;

/// <summary>Some periods of a scorecard by model, from aggregates alone.</summary>
internal sealed class ModelTrend
{
    private readonly ScorecardView _view;
    private readonly List<Aggregate> _rows;
    private readonly ILookup<(string Model, Period Period), Aggregate> _cells;

    /// <param name="view">The scorecard.</param>
    /// <param name="filter">The periods, and the one model or horizon if not all.</param>
    /// <param name="rows">The aggregates of those periods. Other models' rows tell the demand that a model skipped.</param>
    public ModelTrend(ScorecardView view, ScoreFilter filter, IEnumerable<Aggregate> rows)
    {
        _view = view;
        _rows = [.. rows.Where(row => row.Series.Matches(model: null, filter.Horizon))];
        _cells = _rows.ToLookup(row => (row.Series.Model, row.Period.GetValueOrDefault()));
        Series = [.. _rows.Select(row => row.Series).Where(series => series.Matches(filter.Model, horizon: null)).Distinct()];
        Coverage = new(_rows);
        Periods = [.. view.Card.Periods.Where(filter.Covers)];
        Spans = view.Card.Spans(filter);
        Alike = [.. Periods.SkipWhile(period => period != Spans[^1].First)];
        Basis = Spans is [.., var last] ? new RunInfo(default) { Settings = last.Settings, Unit = last.Unit } : new RunInfo(default);
        Models = [.. Series.Select(series => series.Model).Distinct().OrderBy(model => Of(model, Alike).Score ?? double.PositiveInfinity)];
    }

    /// <summary>The model that is drawn in front, where that is not the best.</summary>
    public string? Foremost { get; init; }

    public IReadOnlyList<Period> Periods { get; }

    public IReadOnlyList<SettingsSpan> Spans { get; }

    /// <summary>The periods since the settings last changed. Only these are ever added up.</summary>
    public IReadOnlyList<Period> Alike { get; }

    /// <summary>Their settings and unit.</summary>
    public RunInfo Basis { get; }

    public IReadOnlyList<Series> Series { get; }

    /// <summary>The lowest score first.</summary>
    public IReadOnlyList<string> Models { get; }

    public ModelCoverage Coverage { get; }

    /// <summary>Every model with a standing alert. While colours last, also the best, those with past alerts, and the next best.</summary>
    public IReadOnlyList<string> Charted => field ??= ChooseCharted();

    /// <summary>The labels of the periods, and of those that are missing among them. One that is no date may be empty.</summary>
    public IReadOnlyList<string> Axis => field ??= LayOut();

    /// <summary>Null when fewer than two periods have scores.</summary>
    public Trend? Chart => field ??= Draw();

    public static ScoreFilter Last(Scorecard card, int periods) =>
        new() { From = card.Periods.Count > periods ? card.Periods[^periods] : null };

    public Pooled Of(string model, IEnumerable<Period> periods) => new(periods.SelectMany(period => _cells[(model, period)]));

    private List<string> ChooseCharted()
    {
        var needed = ModelsOf(_view.Card.Info.Alerts).Prepend(Foremost).OfType<string>().Intersect(Models).ToList();
        var past = ModelsOf(_view.Card.Alerts.Where(alert => alert.Period is { } period && Periods.Contains(period)));
        var chosen = needed.Union(Models.Take(1)).Union(past.Intersect(Models)).Union(Models);
        return
        [
            .. Models.Intersect(chosen.Take(Math.Max(needed.Count, LineChart.Pens.Count))).OrderByDescending(model => model == Foremost),
        ];

        static IEnumerable<string> ModelsOf(IEnumerable<Alert> alerts) => alerts.Select(alert => alert.Model).OfType<string>();
    }

    /// <summary>Only an alert can tell that a period after the scorecard's last should be there.</summary>
    private List<string> LayOut()
    {
        var card = _view.Card;
        var missing = card.Info.Alerts.Where(alert => alert.Kind == AlertKind.MissingPeriod).Select(alert => alert.Period).OfType<Period>();
        var all = card.Periods.Union(missing).ToList();
        return Periods is [var first, ..]
            ? new PeriodAxis(all, card.InputOptions).Between(first, Periods[^1] == card.Periods[^1] ? all.Max(Period.Order) : Periods[^1])
            : [];
    }

    private Trend? Draw()
    {
        var alerted = _view
            .Card.Nights.DistinctBy(night => night.Origin)
            .SelectMany(night => night.Alerts)
            .Concat(_view.Card.Info.Alerts)
            .Where(alert => Series.Any(series => ScorecardView.IsAbout(alert, series)))
            .Select(alert => alert.Period?.Label);
        var trend = Trend.Of("period", Charted, _rows, Axis, LabelOf, [.. alerted.OfType<string>()], keepsEnd: true);
        return trend is null ? null : trend with { Chart = trend.Chart with { LinePens = [.. Charted.Select(_view.PenOf)] } };

        static string LabelOf(Aggregate row) => row.Period.GetValueOrDefault().Label;
    }
}
