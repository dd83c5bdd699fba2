using System.Globalization;
using GotEval.Contracts;
using GotEval.Running.Scorecards;
using GotEval.Scoring;
using GotEval.Storage;

namespace GotEval.Client;

/// <summary>The questions that reporting jobs ask of scores. Each reads only the shards that can hold its answer.</summary>
public static class ScoreQueries
{
    /// <summary>
    /// One page of scores, in the order of <see cref="RunResults.ReadScoresAsync"/>. A late page costs no more than the first.
    /// </summary>
    /// <param name="results">The run.</param>
    /// <param name="filter">The cells, which must be the same for every page.</param>
    /// <param name="size">The most scores on the page.</param>
    /// <param name="cursor">The <see cref="ScorePage.Next"/> of the page before, or null for the first.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="BadInputException">The cursor is not one of this run's.</exception>
    public static async Task<ScorePage> ReadPageAsync(
        this RunResults results,
        ScoreFilter filter,
        int size,
        string? cursor = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1);
        var start = cursor is null ? default : PlaceOf(cursor, results.Info.Id);
        var scores = new List<CellScore>();
        foreach (var shard in filter.ShardsIn(results.Stored.Manifest).Where(shard => shard >= start.Shard))
        {
            var table = await results.Stored.ReadScoresAsync(shard, cancellationToken).ConfigureAwait(false);
            for (var row = shard == start.Shard ? start.Row : 0; row < table.Count; row++)
            {
                if (!filter.Matches(table[row]))
                {
                    continue;
                }

                if (scores.Count == size)
                {
                    return new ScorePage(scores, string.Create(CultureInfo.InvariantCulture, $"{results.Info.Id}.{shard}.{row}"));
                }

                scores.Add(table[row].ToScore());
            }
        }

        return new ScorePage(scores, null);
    }

    /// <summary>The scored cells that rank worst, worst first.</summary>
    /// <param name="results">The run.</param>
    /// <param name="filter">The cells to rank, usually those of one period and model.</param>
    /// <param name="count">The most cells to return.</param>
    /// <param name="ranking">What makes a cell bad.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static async Task<IReadOnlyList<CellScore>> ReadWorstAsync(
        this RunResults results,
        ScoreFilter filter,
        int count,
        Ranking ranking = Ranking.Score,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        var worst = new PriorityQueue<CellScore, (double Badness, long Earliness)>();
        var seen = 0L;
        await foreach (
            var cell in results.ReadScoresAsync(filter with { Status = CellStatus.Scored }, cancellationToken).ConfigureAwait(false)
        )
        {
            worst.Enqueue(
                cell,
                ((ranking == Ranking.Score ? cell.Headline : cell.Headline * cell.ActualTotal).GetValueOrDefault(), -seen++)
            );
            if (worst.Count > count)
            {
                worst.Dequeue();
            }
        }

        return [.. worst.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    /// <summary>One product's cells in a run, by model, horizon and period.</summary>
    public static Task<IReadOnlyList<CellScore>> ReadHistoryAsync(
        this RunResults results,
        string product,
        CancellationToken cancellationToken = default
    ) => results.ReadSortedScoresAsync(new ScoreFilter { Product = product }, cancellationToken);

    /// <summary>
    /// One product's cells over many runs, by model, horizon and period. Where runs share a cell, the newest that has its actuals counts.
    /// </summary>
    /// <param name="client">The store.</param>
    /// <param name="product">The product.</param>
    /// <param name="schedule">Only the runs of this schedule or scorecard, and their corrections. Null takes all but what-ifs.</param>
    /// <param name="runs">How many of the newest completed runs to read.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static async Task<IReadOnlyList<RunScore>> ReadHistoryAsync(
        this EvaluationClient client,
        string product,
        string? schedule = null,
        int runs = 30,
        CancellationToken cancellationToken = default
    )
    {
        const int RunsReadAhead = 4;
        var card = schedule is null
            ? null
            : await new ScorecardBook(client.Backend, TimeProvider.System).FindAsync(schedule, cancellationToken).ConfigureAwait(false);
        var origins = card?.Completed.ToDictionary(night => night.Run, night => night.Origin);

        // A scorecard knows the first release's what-ifs too. A correction ranks with the night that it corrects.
        var newest = await client
            .ListRunsAsync(new RunFilter { State = RunState.Completed }, cancellationToken)
            .Where(run => schedule is null ? !run.WhatIf : origins?.ContainsKey(run.Id) == true)
            .Take(runs)
            .OrderByDescending(run => origins?[run.Id] ?? run.Origin ?? run.Id, NightLog.ByAge)
            .SelectAhead(RunsReadAhead, ReadAsync, cancellationToken)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);

        // A night often has the forecasts of many periods and the actuals of one, and must not hide the nights before it.
        return
        [
            .. newest
                .SelectMany(rows => rows)
                .OrderBy(row => row.Score.Status == CellStatus.NoActuals)
                .DistinctBy(row => row.Score.Key)
                .OrderBy(row => row.Score.Key.Series, Series.Order)
                .ThenBy(row => row.Score.Key.Period, Period.Order),
        ];

        async Task<IEnumerable<RunScore>> ReadAsync(RunInfo run)
        {
            var results = await client.OpenAsync(run.Id, cancellationToken).ConfigureAwait(false);
            return (await results.ReadHistoryAsync(product, cancellationToken).ConfigureAwait(false)).Select(score => new RunScore(
                run.Id,
                score
            ));
        }
    }

    /// <summary>A cursor names its run, so that paging through <c>latest</c> cannot mix two runs unnoticed.</summary>
    private static (int Shard, int Row) PlaceOf(string cursor, RunId run) =>
        cursor.Split('.') is [var id, var shardText, var rowText]
        && id == run.ToString()
        && int.TryParse(shardText, NumberStyles.None, CultureInfo.InvariantCulture, out var shard)
        && int.TryParse(rowText, NumberStyles.None, CultureInfo.InvariantCulture, out var row)
            ? (shard, row)
            : throw new BadInputException(
                $"'{cursor}' is not a cursor of run {run}. Pass on the one from the page before, and name the run by its id."
            );
}

/// <summary>Some of a run's scores.</summary>
/// <param name="Scores">The scores.</param>
/// <param name="Next">The cursor of the next page, or null after the last.</param>
public sealed record ScorePage(IReadOnlyList<CellScore> Scores, string? Next);

/// <summary>A score, and the run that it comes from.</summary>
/// <param name="Run">The run.</param>
/// <param name="Score">The score.</param>
public sealed record RunScore(RunId Run, CellScore Score);

/// <summary>What makes one cell worse than another.</summary>
public enum Ranking
{
    /// <summary>Its score. Products that sell little tend to lead.</summary>
    Score,

    /// <summary>Its score times its actual total: what it adds to the period's weighted score.</summary>
    Contribution,
}
