using GotEval.Contracts;

namespace GotEval.Scoring;

/// <summary>Checks a model's name as a user typed it.</summary>
internal static class ModelNames
{
    private const int MostListed = 20;

    /// <exception cref="BadInputException">No series has this model.</exception>
    public static void Require(IEnumerable<Series> series, string? model, string role)
    {
        var models = series.Select(one => one.Model).Distinct().ToList();
        if (model is not null && !models.Contains(model))
        {
            var remedy = models is [""]
                ? "Its forecasts name no model, so leave the option out."
                : $"Give one of: {string.Join(", ", models.Take(MostListed))}{(models.Count > MostListed ? ", ..." : ".")}";
            throw new BadInputException($"The run has no model '{model}' to {role}. {remedy}");
        }
    }
}
