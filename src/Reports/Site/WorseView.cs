using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Scoring;

namespace GotEval.Reports.Site;

/// <summary>One model's groups and products in some periods, against the periods before them that were scored alike.</summary>
internal sealed record WorseView(
    Scorecard Card,
    WorseQuery Query,
    ModelTrend Trend,
    IReadOnlyList<Period> Earlier,
    IReadOnlyList<Period> Recent
)
{
    /// <summary>Fewer would leave the comparison to one weekday.</summary>
    private const int FewestEarlier = 7;

    /// <summary>That which was asked for, or else that whose score rose most.</summary>
    public string Model =>
        field ??= Query.Model ?? Trend.Models.MaxBy(model => Trend.Of(model, Recent).Score - Trend.Of(model, Earlier).Score) ?? "";

    public Setbacks Groups { get; } = new();

    public Setbacks Products { get; } = new();

    /// <exception cref="NotFoundException">The scorecard has no such model or period.</exception>
    public static async Task<WorseView> ReadAsync(Scorecard card, WorseQuery query, CancellationToken cancellationToken)
    {
        card.RequireSeries(new ScoreFilter { Model = query.Model });
        var upTo = card.Periods.Take(card.IndexOf(query.Period) + 1).TakeLast(query.Span + Math.Max(query.Span, FewestEarlier)).ToList();
        var filter = upTo is [var first, ..] ? new ScoreFilter { From = first, To = upTo[^1] } : new ScoreFilter();
        var trend = new ModelTrend(card, filter, await card.ReadTrendAsync(filter, cancellationToken));
        var view = new WorseView(card, query, trend, [.. trend.Alike.SkipLast(query.Span)], [.. trend.Alike.TakeLast(query.Span)]);
        if (view.Earlier.Count > 0)
        {
            await view.CompareAsync(filter with { From = view.Earlier[0], Model = view.Model }, cancellationToken);
        }

        return view;
    }

    private async Task CompareAsync(ScoreFilter filter, CancellationToken cancellationToken)
    {
        var recent = Recent.ToHashSet();
        foreach (var (group, row) in await Card.ReadGroupTrendAsync(filter, cancellationToken))
        {
            if (row.Headline is { } score)
            {
                Groups.Add(group, recent.Contains(row.Period.GetValueOrDefault()), score, row.ActualTotal);
            }
        }

        var results = await Card.ViewAsync(filter, cancellationToken);
        var products = await results.Stored.ReadProductsAsync(cancellationToken);
        await foreach (var line in results.ReadLinesAsync(new() { Model = filter.Model, Status = CellStatus.Scored }, cancellationToken))
        {
            Products.Add(
                line.Key.Product,
                recent.Contains(line.Key.Period),
                line.Headline.GetValueOrDefault(),
                products.Weigh(line).Actual
            );
        }
    }
}

/// <summary>So many periods up to one, which is the last unless given.</summary>
internal sealed record WorseQuery(string? Model, string? Period, int Span);
