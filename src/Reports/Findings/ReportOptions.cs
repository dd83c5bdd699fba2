using GotEval.Contracts;
using GotEval.Reports.Maps;

namespace GotEval.Reports.Findings;

/// <summary>What a reader may choose about a report.</summary>
/// <param name="Baseline">The model that the others are measured against. Null takes the best.</param>
/// <param name="Model">The model whose errors the page examines. Null takes the best.</param>
/// <param name="Outlines">Outlines for maps. Null takes those of the run's locales, or else the built-in ones.</param>
internal sealed record ReportOptions(string? Baseline = null, string? Model = null, Outlines? Outlines = null)
{
    /// <exception cref="BadInputException">The run lacks a model that is named here.</exception>
    public void Check(IEnumerable<Series> series)
    {
        var models = series.Select(one => one.Model).Distinct().ToList();
        foreach (var (role, model) in new[] { ("take as the baseline", Baseline), ("examine", Model) })
        {
            if (model is not null && !models.Contains(model))
            {
                var remedy = models is [""]
                    ? "Its forecasts name no model, so leave the option out."
                    : $"Give one of: {string.Join(", ", models.Take(20))}{(models.Count > 20 ? ", ..." : ".")}";
                throw new BadInputException($"The run has no model '{model}' to {role}. {remedy}");
            }
        }
    }
}
