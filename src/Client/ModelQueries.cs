using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Scoring.Comparing;

namespace GotEval.Client;

/// <summary>Which of a run's models is better, and what could mislead. Each reads the scores once, and no plans.</summary>
public static class ModelQueries
{
    /// <summary>Each model against the baseline, the best first: over all horizons, and then at each.</summary>
    /// <param name="results">The run.</param>
    /// <param name="baseline">The model that the others are set against. Null takes the best.</param>
    /// <param name="rankBy">The measure behind the ranks. Null takes the run's own, or else GOT.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="BadInputException">The run lacks that model or measure.</exception>
    public static async Task<IReadOnlyList<ModelComparison>> CompareAsync(
        this RunResults results,
        string? baseline = null,
        RankMeasure? rankBy = null,
        CancellationToken cancellationToken = default
    ) => [.. (await results.JudgeAsync(baseline, rankBy, null, cancellationToken).ConfigureAwait(false)).Rows()];

    /// <summary>The aggregates by model, horizon and group of products, in that order.</summary>
    /// <param name="results">The run.</param>
    /// <param name="groupBy">A column of the run's product table. Null takes the run's own.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="BadInputException">The run has no such column, or none is named.</exception>
    public static async Task<IReadOnlyList<GroupAggregate>> ReadGroupsAsync(
        this RunResults results,
        string? groupBy = null,
        CancellationToken cancellationToken = default
    )
    {
        var column = groupBy
            ?? results.Info.GroupBy
            ?? throw new BadInputException($"Run {results.Info.Id} is not grouped. Name a column of its product table to group by.");
        return [.. (await results.Stored.ReadLedgerAsync(column, cancellationToken).ConfigureAwait(false)).GroupAggregates];
    }

    /// <summary>Sentences on what could make the verdicts mislead, each with its remedy. There are none for clean data.</summary>
    public static async Task<IReadOnlyList<string>> ReadWarningsAsync(
        this RunResults results,
        CancellationToken cancellationToken = default
    )
    {
        var judgement = await results.JudgeAsync(null, null, null, cancellationToken).ConfigureAwait(false);
        return await results.Stored.ReadCautionsAsync(judgement, cancellationToken).ConfigureAwait(false);
    }

    internal static async Task<Judgement> JudgeAsync(
        this RunResults results,
        string? baseline,
        RankMeasure? rankBy,
        string? groupBy,
        CancellationToken cancellationToken
    ) =>
        new(
            await results.Stored.ReadLedgerAsync(groupBy, cancellationToken).ConfigureAwait(false),
            results.Info,
            results.Models,
            baseline,
            rankBy
        );
}
