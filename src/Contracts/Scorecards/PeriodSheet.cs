using GotEval.Contracts.Scores;

namespace GotEval.Contracts.Scorecards;

/// <summary>One period of a scorecard: its aggregates, and where its scores are.</summary>
/// <param name="Aggregates">By series.</param>
/// <param name="Parts">In order of product, with no overlap.</param>
/// <param name="Groups">The name of its <see cref="GroupSheet"/>, if its products are grouped.</param>
internal sealed record PeriodSheet(IReadOnlyList<Aggregate> Aggregates, IReadOnlyList<PartEntry> Parts, string? Groups)
{
    /// <summary>The name of a <see cref="ScorePart"/> with a line for each product that no model forecast, if there are any.</summary>
    public string? Unforecast { get; init; }
}

/// <summary>The aggregates of one period by series and group.</summary>
internal sealed record GroupSheet(string GroupBy, IReadOnlyList<GroupAggregate> Aggregates);

/// <summary>A stored <see cref="ScorePart"/>.</summary>
/// <param name="Blob">Its name.</param>
/// <param name="First">Its first product.</param>
/// <param name="Last">Its last product.</param>
/// <param name="Cells">The cells in it.</param>
/// <param name="Actuals">How many actuals they rest on.</param>
/// <param name="Source">The result whose cells of the period it copies, if it holds just those.</param>
internal sealed record PartEntry(string Blob, string First, string Last, int Cells, ActualCounts Actuals, string? Source);

/// <summary>The scores of consecutive products in one period, each with the index of its holder. It has no plans.</summary>
internal sealed record ScorePart(ScoreTable Scores, int[] Holders);
