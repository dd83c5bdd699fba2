using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Reports.Site;

/// <summary>Every scorecard with its last night. Those that need attention come first, and then those that wait for files.</summary>
internal sealed record Overview(IReadOnlyList<ScorecardSummary> Cards)
{
    private const int RecentPeriods = 28;

    public static async Task<Overview> ReadAsync(EvaluationClient client, CancellationToken cancellationToken)
    {
        var cards = await client.Scorecards.ListAsync(cancellationToken).Select(SummariseAsync).ToListAsync(cancellationToken);
        return new([.. cards.OrderByDescending(card => (card.NeedsAttention, card.IsWaiting))]);

        // One damaged scorecard must not hide the others.
        async ValueTask<ScorecardSummary> SummariseAsync(ScorecardInfo info, CancellationToken token)
        {
            ScorecardView? view = null;
            try
            {
                view = await ScorecardView.OpenAsync(client, info.Name, token);
                var recent = ModelTrend.Last(view.Card, RecentPeriods);
                recent = recent with { From = view.Card.Spans(recent) is [.., var last] ? last.First : null };
                return new(view.Card.Info, view, new ModelTrend(view, recent, await view.Card.ReadTrendAsync(recent, token)));
            }
            catch (Exception error) when (error is StoreException or NotFoundException)
            {
                return new(info with { Error = error.Message }, view, null);
            }
        }
    }
}

internal sealed record ScorecardSummary(ScorecardInfo Info, ScorecardView? View, ModelTrend? Trend)
{
    public bool NeedsAttention => Info.Error is not null || Info.Alerts.Count > 0;

    public bool IsWaiting => View?.Schedule?.Waiting is not null;
}
