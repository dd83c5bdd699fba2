using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Reports.Analysis;
using GotEval.Reports.Markup;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Site;

/// <summary>One model at one horizon in some periods, against the periods before them that were scored alike.</summary>
/// <param name="Query">The group and the page of a list that were asked for.</param>
/// <param name="Trend">Both spans.</param>
/// <param name="Recent">Empty when the scorecard has no scores.</param>
internal sealed record WorseView(WorseQuery Query, ModelTrend Trend, IReadOnlyList<Period> Recent)
{
    /// <summary>Fewer would leave the comparison to one weekday.</summary>
    private const int FewestEarlier = 7;

    private const int PeriodsOfGroup = 28;

    public Series Series { get; private init; } = new("", "");

    /// <summary>Only those that the series has a forecast in.</summary>
    public IReadOnlyList<Period> Earlier { get; private init; } = [];

    public ScoreChange Change { get; } = new();

    /// <summary>Those of the group, if one is open.</summary>
    public IReadOnlyList<ChangePart> Products { get; private init; } = [];

    /// <summary>Empty when the products are not grouped, or a group is open.</summary>
    public IReadOnlyList<ChangePart> Groups { get; private init; } = [];

    /// <summary>The history of the group that is open.</summary>
    public ModelTrend? GroupTrend { get; private init; }

    /// <exception cref="BadInputException">The period cannot be read, or there is no such period, series or group.</exception>
    public static async Task<WorseView> ReadAsync(ScorecardView view, WorseQuery query, CancellationToken cancellationToken)
    {
        var (card, span) = (view.Card, view.Selection.Span ?? 1);
        var upTo = card.Periods.Take(view.IndexOfPeriod() + 1).ToList();
        var filter = LastOf(upTo, span + Math.Max(span, FewestEarlier));
        var rows = await card.ReadTrendAsync(filter, cancellationToken);
        var trend = new ModelTrend(view, filter, rows);
        if (upTo.Count == 0)
        {
            return new(query, trend, []);
        }

        var (earlier, recent) = (trend.Alike.SkipLast(span).ToList(), trend.Alike.TakeLast(span).ToList());
        var series = Choose(view, rows, earlier, recent);
        earlier.RemoveAll(period => !rows.Any(row => row.Series == series && row.Period == period));
        var worse = new WorseView(query, trend, recent) { Series = series, Earlier = earlier };
        var outcomes = await ProductOutcomes.OpenAsync(view.Contents, [.. earlier, .. recent], cancellationToken);
        var isRecent = recent.ToHashSet();
        await foreach (var outcome in outcomes.ReadAsync(series, cancellationToken))
        {
            worse.Change.Add(outcome, isRecent.Contains(outcome.Period));
        }

        var (products, groupOf) = (worse.Change.ByProduct(), outcomes.GroupsBy(card.GroupBy));
        var groups = (groupOf is null ? [] : products).ToLookup(product => groupOf!(product.Name));
        if (query.Group is not { } group)
        {
            return worse with { Products = products, Groups = [.. groups.Select(one => ChangePart.Sum(one.Key, one))] };
        }

        if (!groups.Contains(group))
        {
            throw new NotFoundException(
                $"These periods have no group {Wording.Quote(group)}. "
                    + (groups.Count == 0 ? "Their products are not grouped." : $"They have {Wording.List(groups.Select(one => one.Key))}.")
            );
        }

        var history = LastOf(upTo, PeriodsOfGroup) with { Model = series.Model, Horizon = series.Horizon };
        var own = (await card.ReadGroupTrendAsync(history, cancellationToken)).Where(row => row.Group == group);
        return worse with { Products = [.. groups[group]], GroupTrend = new(view, history, own.Select(row => row.Aggregate)) };
    }

    /// <summary>The reader's selection, with all that it left open as this page has settled it.</summary>
    public Selection SelectionIn(ScorecardView view) => view.Select(Series) with { Period = Recent[^1].Label };

    /// <summary>The alerts, standing or past, that are about this series in the recent periods.</summary>
    public IEnumerable<Alert> AlertsIn(ScorecardView view) =>
        view.Alerts.Where(alert => alert.Period is { } period && Recent.Contains(period) && ScorecardView.IsAbout(alert, Series));

    private static ScoreFilter LastOf(List<Period> periods, int count) =>
        periods.Count == 0 ? new() : new() { From = periods[Math.Max(0, periods.Count - count)], To = periods[^1] };

    /// <summary>What the reader left open is taken from the series whose score or coverage is most changed for the worse.</summary>
    private static Series Choose(ScorecardView view, IReadOnlyList<Aggregate> rows, List<Period> earlier, List<Period> recent)
    {
        var fitting = view.Contents.Series.Where(view.IsSelected).ToList();
        if (fitting.Count == 0)
        {
            var horizons = view.Contents.Series.Where(series => series.Model == view.Selection.Model).Select(series => series.Horizon);
            throw new NotFoundException(
                $"{Words.Model(view.Selection.Model ?? "")} has no horizon {Wording.Quote(view.Selection.Horizon)}. "
                    + $"Choose one of its own: {Wording.List(horizons)}."
            );
        }

        var bySeries = rows.ToLookup(row => row.Series);
        var alerts = view.Alerts.Where(alert => alert is { Model: not null, Period: { } period } && recent.Contains(period)).ToList();
        return fitting
            .OrderByDescending(series => alerts.Exists(alert => ScorecardView.IsAbout(alert, series)))
            .ThenByDescending(series => RowsOf(series, recent).Count > 0)
            .ThenByDescending(series => Worsening(RowsOf(series, earlier), RowsOf(series, recent)))
            .First();

        List<Aggregate> RowsOf(Series series, List<Period> periods) =>
            [.. bySeries[series].Where(row => periods.Contains(row.Period.GetValueOrDefault()))];
    }

    /// <summary>From -1 to 1, and not in the scores' unit, in which the worst model would always lead.</summary>
    private static double Worsening(List<Aggregate> before, List<Aggregate> now)
    {
        return Math.Max(
            Rise(new Pooled(before).Score, new Pooled(now).Score),
            Rise(CoverageOf(now), CoverageOf(before)) is > 0 and var fall ? fall : -1
        );

        static double? CoverageOf(List<Aggregate> rows) => rows.Average(Scoring.Measures.Coverage.Of);

        static double Rise(double? from, double? to) => from + to > 0 ? ((to - from) / (from + to)).GetValueOrDefault() : 0;
    }
}

/// <summary>The group to open, and which page to show of one of the lists. The others show their first.</summary>
internal sealed record WorseQuery(string? Group, string? List, int Page);
