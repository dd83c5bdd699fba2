using GotEval.Contracts;
using GotEval.Reports.Maps;
using GotEval.Scoring;

namespace GotEval.Reports.Findings;

/// <summary>What a reader may choose about a report.</summary>
/// <param name="Baseline">The model that the others are measured against. Null takes the best.</param>
/// <param name="Model">The model whose errors the page examines. Null takes the best.</param>
/// <param name="Outlines">Outlines for maps. Null takes those of the run's locales, or else the built-in ones.</param>
internal sealed record ReportOptions(string? Baseline = null, string? Model = null, Outlines? Outlines = null)
{
    /// <summary>The measure behind the ranks. Null takes the run's own.</summary>
    public RankMeasure? RankBy { get; init; }

    /// <summary>The column of the product table to group by. Null takes the run's own.</summary>
    public string? GroupBy { get; init; }

    /// <exception cref="BadInputException">The run lacks a model that is named here.</exception>
    public void Check(IEnumerable<Series> series)
    {
        ModelNames.Require(series, Baseline, "take as the baseline");
        ModelNames.Require(series, Model, "examine");
    }
}
