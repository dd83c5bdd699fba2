using GotEval.Contracts;
using GotEval.Scoring;

namespace GotEval.Reports.Site;

/// <summary>One scorecard's trend. It reads each period's aggregates, and no scores.</summary>
/// <param name="Selection">The reader's, in which an empty model or horizon stands for all.</param>
/// <param name="Length">So many of the last periods. Null for a range.</param>
/// <param name="Trend">Those periods.</param>
/// <param name="Measures">The measures of the last of them.</param>
internal sealed record TrendView(Selection Selection, int? Length, ModelTrend Trend, RunMeasures Measures)
{
    public const int UsualLength = 90;
    public const int AllPeriods = 100_000;

    /// <exception cref="BadInputException">The range cannot be read.</exception>
    public static async Task<TrendView> ReadAsync(ScorecardView view, CancellationToken cancellationToken)
    {
        var (card, chosen) = (view.Card, view.Selection);
        chosen = chosen with { Model = chosen.Model is "" ? null : chosen.Model, Horizon = chosen.Horizon is "" ? null : chosen.Horizon };
        int? length = chosen is { From: null, To: null } ? chosen.Last ?? UsualLength : null;
        var range = length is { } last ? ModelTrend.Last(card, last) : card.ResolveRange(chosen.From, chosen.To);
        var rows = await card.ReadTrendAsync(range, cancellationToken);
        var trend = new ModelTrend(view, range with { Model = chosen.Model, Horizon = chosen.Horizon }, rows);
        return new(chosen, length, trend, card.KnownMeasures.For(trend.Basis.Settings));
    }
}
