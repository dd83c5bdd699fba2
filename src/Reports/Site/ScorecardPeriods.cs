using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Reports.Site;

internal static class ScorecardPeriods
{
    /// <summary>The place of the last period up to one that was typed, or of the very last. It is -1 if the scorecard has none.</summary>
    /// <exception cref="NotFoundException">The scorecard starts later.</exception>
    public static int IndexOf(this Scorecard card, string? typed)
    {
        var index = card.Periods.Count(card.ResolveRange(null, typed).Covers) - 1;
        return index >= 0 || card.Periods.Count == 0
            ? index
            : throw new NotFoundException($"Scorecard '{card.Info.Name}' has no scores up to '{typed}'. They start in {card.Periods[0]}.");
    }
}
