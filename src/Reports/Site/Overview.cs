using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>Every scorecard with its last night, those that need attention first.</summary>
internal sealed record Overview(IReadOnlyList<ScorecardSummary> Cards)
{
    private const int RecentPeriods = 28;

    public static async Task<Overview> ReadAsync(EvaluationClient client, CancellationToken cancellationToken)
    {
        var cards = await client.Scorecards.ListAsync(cancellationToken).Select(SummariseAsync).ToListAsync(cancellationToken);
        return new([.. cards.OrderByDescending(card => card.NeedsAttention)]);

        // One damaged scorecard must not hide the others.
        async ValueTask<ScorecardSummary> SummariseAsync(ScorecardInfo info, CancellationToken token)
        {
            try
            {
                var card = await client.Scorecards.OpenAsync(info.Name, token);
                var recent = ModelTrend.Last(card, RecentPeriods);
                recent = recent with { From = card.Spans(recent) is [.., var last] ? last.First : null };
                var trend = new ModelTrend(card, recent, await card.ReadTrendAsync(recent, token));
                return new(card.Info, await FindScheduleAsync(client, info.Name, token), trend);
            }
            catch (Exception error) when (error is StoreException or NotFoundException)
            {
                return new(info with { Error = error.Message }, null, null);
            }
        }
    }

    public static async Task<ScheduleInfo?> FindScheduleAsync(EvaluationClient client, string name, CancellationToken cancellationToken)
    {
        try
        {
            return await client.Schedules.GetAsync(name, cancellationToken);
        }
        catch (NotFoundException)
        {
            return null;
        }
    }
}

internal sealed record ScorecardSummary(ScorecardInfo Info, ScheduleInfo? Schedule, ModelTrend? Trend)
{
    public bool NeedsAttention => Info.Error is not null || Info.Alerts.Count > 0;
}
