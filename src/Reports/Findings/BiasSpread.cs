using GotEval.Scoring.Comparing;
using GotEval.Scoring.Measures;
using static GotEval.Reports.Markup.Words;

namespace GotEval.Reports.Findings;

/// <summary>A model's bias over all horizons can be nil where each horizon's is large.</summary>
internal static class BiasSpread
{
    private const double Notable = 0.1;

    /// <summary>Words to follow "its bias", or null where the horizons are much alike.</summary>
    public static string? Of(Pooled model) =>
        model
            .Rows.Select(row => (row.Series.Horizon, Bias: Bias.Overall.Pool([row])))
            .Where(one => one.Bias is not null)
            .OrderBy(one => one.Bias)
            .ToList()
            is [var low, .., var high]
        && high.Bias - low.Bias >= Notable
            ? $"runs from {SignedPercent(low.Bias)} at horizon {Isolated(Name(low.Horizon))} to {SignedPercent(high.Bias)} at horizon {Isolated(Name(high.Horizon))}"
            : null;
}
