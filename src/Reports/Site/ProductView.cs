using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Reports.Drawing;
using GotEval.Scoring;

namespace GotEval.Reports.Site;

/// <summary>One product's history in a block of a scorecard's periods, and the plan of one of its cells.</summary>
internal sealed record ProductView(Scorecard Card, string? Product)
{
    /// <summary>Each period costs a read of the scores near the product.</summary>
    private const int PeriodsAtOnce = 60;

    /// <summary>Newest first.</summary>
    public IReadOnlyList<RunScore> Cells { get; private init; } = [];

    public ModelTrend? Trend { get; private init; }

    public RunScore? Chosen { get; private init; }

    /// <summary>Null when the chosen cell has no score, or its run has been pruned.</summary>
    public DrawnPlan? Plan { get; private init; }

    public IReadOnlyList<CorrectedRow> Corrections { get; private init; } = [];

    /// <summary>The periods just outside the block, where the scorecard has them.</summary>
    public (Period? Earlier, Period? Later) Beyond { get; private init; }

    public static async Task<ProductView> ReadAsync(
        EvaluationClient client,
        Scorecard card,
        ProductQuery query,
        CancellationToken cancellationToken
    )
    {
        if (query.Product is null || card.IndexOf(query.Period) is not (>= 0 and var asked))
        {
            return new(card, query.Product);
        }

        var last = card.Periods.Count - 1 - ((card.Periods.Count - 1 - asked) / PeriodsAtOnce * PeriodsAtOnce);
        var first = Math.Max(0, last + 1 - PeriodsAtOnce);
        var filter = new ScoreFilter
        {
            Product = query.Product,
            From = card.Periods[first],
            To = card.Periods[last],
        };
        var cells = await card.ReadScoresAsync(filter, cancellationToken)
            .OrderByDescending(cell => cell.Score.Key.Period, Period.Order)
            .ToListAsync(cancellationToken);
        var chosen = cells
            .OrderByDescending(cell => cell.Score.Key.Series.Model == query.Model)
            .ThenByDescending(cell => cell.Score.Key.Series.Horizon == query.Horizon)
            .ThenByDescending(cell => query.Period is not null && cell.Score.Key.Period == card.Periods[asked])
            .ThenByDescending(cell => cell.Score.Status == CellStatus.Scored)
            .FirstOrDefault();
        return new(card, query.Product)
        {
            Cells = cells,
            Trend = new ModelTrend(card, filter, [.. cells.Select(cell => AsAggregate(cell.Score))]),
            Chosen = chosen,
            Plan = chosen?.Score.Status == CellStatus.Scored ? await DrawAsync(client, chosen, cancellationToken) : null,
            Corrections = await card.ReadCorrectionsAsync(filter, cancellationToken),
            Beyond = (first > 0 ? card.Periods[first - 1] : null, last + 1 < card.Periods.Count ? card.Periods[last + 1] : null),
        };
    }

    /// <summary>Only for the chart, which pools a model's horizons as it pools aggregates.</summary>
    private static Aggregate AsAggregate(CellScore cell) =>
        cell.Status == CellStatus.Scored
            ? new(cell.Key.Series, cell.Key.Period, 1, 1, cell.ActualTotal.GetValueOrDefault()) { GotWeighted = cell.Headline }
            : new(cell.Key.Series, cell.Key.Period, 1, 0, 0);

    private static async Task<DrawnPlan?> DrawAsync(EvaluationClient client, RunScore cell, CancellationToken cancellationToken)
    {
        try
        {
            var results = await client.OpenAsync(cell.Run, cancellationToken);
            var geography = await results.ReadGeographyAsync(cancellationToken);
            var flows = Flows.Of(await results.ReadCellAsync(cell.Score.Key, cancellationToken), geography);
            return new(results.Info, IFlowArtist.For(geography, outlines: null), flows);
        }
        catch (NotFoundException)
        {
            return null;
        }
    }
}

/// <summary>The cell to draw. Whatever is not given, or not there, is taken from the newest scored cell.</summary>
internal sealed record ProductQuery(string? Product, string? Model, string? Horizon, string? Period);

internal sealed record DrawnPlan(RunInfo Run, IFlowArtist Artist, Flows Flows);
