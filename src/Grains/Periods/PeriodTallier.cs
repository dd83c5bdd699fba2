using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Grains;
using GotEval.Grains.Work;
using GotEval.Scoring;
using GotEval.Scoring.Measuring;
using GotEval.Storage;

namespace GotEval.Grains.Periods;

/// <summary>Adds up a period's stored scores in stored order, so the sums do not depend on which silo finished first.</summary>
internal sealed class PeriodTallier(ShardStore shards, EngineOptions options)
{
    private const int ReadAhead = 8;

    /// <summary>Many small periods share one shard. The run is in the key so that a later run reads the store afresh.</summary>
    private readonly RecentValues<(RunId Run, string Result), ILookup<Period, CellScore>> _tables = new(capacity: 32, async key =>
        (await shards.ReadScoresAsync(key.Result, CancellationToken.None)).ToLookup(cell => cell.Score.Key.Period, cell => cell.Score)
    );

    public async Task<PeriodTally> TallyAsync(
        RunId run,
        ScoreSettings settings,
        Period period,
        string[] results,
        CancellationToken cancellationToken
    )
    {
        var measures = options.Measures.For(settings);
        var bySeries = new Dictionary<Series, Tally>();
        await foreach (var table in results.SelectAhead(ReadAhead, result => _tables.GetAsync((run, result)), cancellationToken))
        {
            foreach (var cell in table[period])
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(bySeries, cell.Key.Series, out _) ??= new Tally(measures)).Add(
                    new ScoreRow(cell.Status, cell.Figures)
                );
            }
        }

        return new PeriodTally(period, bySeries.ToDictionary(one => one.Key, one => one.Value.Sums));
    }
}
