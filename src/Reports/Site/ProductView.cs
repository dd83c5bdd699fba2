using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Reports.Drawing;
using GotEval.Scoring;

namespace GotEval.Reports.Site;

/// <summary>One product's history in a block of a scorecard's periods, and the plan of one of its cells.</summary>
/// <param name="Product">The product, which some period has a forecast of.</param>
/// <param name="Series">That which was chosen. What was left open is taken from the product's newest scored cell.</param>
/// <param name="Period">Likewise.</param>
/// <param name="Trend">Every model at that horizon.</param>
internal sealed record ProductView(string Product, Series Series, Period Period, ModelTrend Trend)
{
    /// <summary>Each period costs a read of the scores near the product.</summary>
    private const int PeriodsAtOnce = 60;

    /// <summary>The series' own, newest first.</summary>
    public IReadOnlyList<CellScore> Cells { get; private init; } = [];

    /// <summary>Null when the series has no forecast of the product in that period. Another never stands in for it.</summary>
    public RunScore? Chosen { get; private init; }

    /// <summary>The other models at its horizon, and its other horizons, that have a forecast of the product in that period.</summary>
    public IReadOnlyList<Series> Others { get; private init; } = [];

    /// <summary>The last period in which any model forecast the product, when the block has no forecast of it.</summary>
    public Period? LastForecast { get; private init; }

    /// <summary>Null when the chosen cell has no score, or its run has been pruned.</summary>
    public DrawnPlan? Plan { get; private init; }

    public required CorrectionList Corrections { get; init; }

    /// <summary>The periods just outside the block, where the scorecard has them.</summary>
    public (Period? Earlier, Period? Later) Beyond { get; private init; }

    /// <returns>Null when no period has a forecast of exactly this product.</returns>
    /// <exception cref="BadInputException">The period cannot be read, or the scorecard starts later.</exception>
    public static async Task<ProductView?> ReadAsync(
        EvaluationClient client,
        ScorecardView view,
        string product,
        CancellationToken cancellationToken
    )
    {
        var (card, asked) = (view.Card, view.IndexOfPeriod());
        if (asked < 0)
        {
            return null;
        }

        var (filter, beyond, cells) = await ReadBlockAsync(card, product, asked, cancellationToken);
        Period? lastForecast = null;
        if (cells.Count == 0)
        {
            var others = card.Periods.Where(period => !filter.Covers(period)).ToList();
            if (await new ProductSearch(view.Contents, others).FindLastAsync(product, cancellationToken) is not { } last)
            {
                return null;
            }

            if (view.TypedPeriod is null)
            {
                (filter, beyond, cells) = await ReadBlockAsync(card, product, card.Periods.ToList().IndexOf(last), cancellationToken);
            }
            else
            {
                lastForecast = last;
            }
        }

        var nearest = cells
            .Where(cell => view.IsSelected(cell.Score.Key.Series))
            .OrderByDescending(cell => view.TypedPeriod is not null && cell.Score.Key.Period == card.Periods[asked])
            .ThenByDescending(cell => cell.Score.Status == CellStatus.Scored)
            .FirstOrDefault()
            ?.Score.Key;
        var series = nearest?.Series
            ?? view.Contents.Series.FirstOrDefault(view.IsSelected, new(view.Selection.Model ?? "", view.Selection.Horizon ?? ""));
        var period = view.TypedPeriod is null ? (nearest ?? cells[0].Score.Key).Period : card.Periods[asked];
        var chosen = cells.Find(cell => cell.Score.Key == new CellKey(series, product, period));
        var rows = cells.Select(cell => AsAggregate(cell.Score));
        return new(product, series, period, new(view, filter with { Horizon = series.Horizon }, rows) { Foremost = series.Model })
        {
            Cells = [.. cells.Select(cell => cell.Score).Where(cell => cell.Key.Series == series)],
            Chosen = chosen,
            Others =
            [
                .. cells
                    .Where(cell => cell.Score.Key.Period == period)
                    .Select(cell => cell.Score.Key.Series)
                    .Where(other => other != series && (other.Model == series.Model || other.Horizon == series.Horizon)),
            ],
            LastForecast = lastForecast,
            Plan = chosen?.Score.Status == CellStatus.Scored ? await DrawAsync(client, chosen, cancellationToken) : null,
            Corrections = await CorrectionList.ReadAsync(card, product, page: 1, cancellationToken),
            Beyond = beyond,
        };
    }

    /// <summary>The block that holds a period, the periods next to it, and the product's cells in it, newest first.</summary>
    private static async Task<(ScoreFilter Filter, (Period?, Period?) Beyond, List<RunScore> Cells)> ReadBlockAsync(
        Scorecard card,
        string product,
        int period,
        CancellationToken cancellationToken
    )
    {
        var last = card.Periods.Count - 1 - ((card.Periods.Count - 1 - period) / PeriodsAtOnce * PeriodsAtOnce);
        var first = Math.Max(0, last + 1 - PeriodsAtOnce);
        var filter = new ScoreFilter
        {
            Product = product,
            From = card.Periods[first],
            To = card.Periods[last],
        };
        return (
            filter,
            (first > 0 ? card.Periods[first - 1] : null, last + 1 < card.Periods.Count ? card.Periods[last + 1] : null),
            await card.ReadScoresAsync(filter, cancellationToken)
                .OrderByDescending(cell => cell.Score.Key.Period, Period.Order)
                .ToListAsync(cancellationToken)
        );
    }

    /// <summary>Only for the chart, which is drawn from aggregates.</summary>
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

internal sealed record DrawnPlan(RunInfo Run, IFlowArtist Artist, Flows Flows);
