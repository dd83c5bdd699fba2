using GotEval.Client;
using GotEval.Contracts;
using GotEval.Scoring;

namespace GotEval.Reports.Site;

/// <summary>One scorecard's trend and alerts. It reads the record and each period's aggregates, and no scores.</summary>
internal sealed record TrendView(
    Scorecard Card,
    ScheduleInfo? Schedule,
    TrendQuery Query,
    ModelTrend Trend,
    IReadOnlyList<string> Horizons,
    RunMeasures Measures
)
{
    public static async Task<TrendView> ReadAsync(
        EvaluationClient client,
        string name,
        TrendQuery query,
        CancellationToken cancellationToken
    )
    {
        var card = await client.Scorecards.OpenAsync(name, cancellationToken);
        var filter = query.Last is { } last ? ModelTrend.Last(card, last) : card.ResolveRange(query.From, query.To);
        var rows = await card.ReadTrendAsync(filter, cancellationToken);
        var trend = new ModelTrend(card, filter, [.. rows.Where(row => (query.Horizon ?? row.Series.Horizon) == row.Series.Horizon)]);
        return new(
            card,
            await Overview.FindScheduleAsync(client, name, cancellationToken),
            query,
            trend,
            [.. rows.Select(row => row.Series.Horizon).Distinct().Order(Comparer<string>.Create(LabelOrder.Compare))],
            card.KnownMeasures.For(trend.Basis.Settings)
        );
    }
}

/// <summary>Either so many of the last periods, or a range as it was typed.</summary>
internal sealed record TrendQuery(int? Last, string? From, string? To, string? Horizon)
{
    public const int Usual = 90;
    public const int All = 100_000;
}
