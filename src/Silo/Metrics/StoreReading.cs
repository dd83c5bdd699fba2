using GotEval.Client;
using GotEval.Contracts;
using GotEval.Storage;

namespace GotEval.Silo.Metrics;

/// <summary>What a scrape needs of the store: records, and one period's aggregates for each scorecard.</summary>
internal sealed record StoreReading(IReadOnlyList<RunInfo> Unfinished, IReadOnlyList<ScorecardReading> Scorecards)
{
    /// <summary>Users name their models, and might name one for each product.</summary>
    private const int MostSeries = 100;

    public static async Task<StoreReading> ReadAsync(EvaluationClient client, RunStore runs, CancellationToken cancellationToken)
    {
        return new(
            await runs.ListUnfinishedAsync(cancellationToken).ToListAsync(cancellationToken),
            await client.Scorecards.ListAsync(cancellationToken).Select(ReadScorecardAsync).ToListAsync(cancellationToken)
        );

        async ValueTask<ScorecardReading> ReadScorecardAsync(ScorecardInfo info, CancellationToken token)
        {
            try
            {
                var card = await client.Scorecards.OpenAsync(info.Name, token);
                var latest = await card.ReadTrendAsync(new ScoreFilter { Period = card.Info.LastPeriod }, token);
                var completed = card.Nights.FirstOrDefault(night => night.State == RunState.Completed && night.Run == night.Origin);
                return new(card.Info, completed?.Ended, [.. latest.Take(MostSeries)]);
            }
            catch (Exception error) when (error is StoreException or NotFoundException)
            {
                return new(info with { Error = error.Message }, null, []);
            }
        }
    }
}

/// <summary>A scorecard, with the end of its last completed night and the aggregates of its last period.</summary>
internal sealed record ScorecardReading(ScorecardInfo Info, DateTimeOffset? Completed, IReadOnlyList<Aggregate> Latest);
