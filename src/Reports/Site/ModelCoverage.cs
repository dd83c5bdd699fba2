using GotEval.Contracts;
using GotEval.Reports.Markup;
using GotEval.Scoring;
using GotEval.Scoring.Measures;

namespace GotEval.Reports.Site;

/// <summary>The share of all actual demand that each model's scores cover, from the aggregates of every model by period.</summary>
internal sealed class ModelCoverage(IReadOnlyList<Aggregate> rows)
{
    private const int MostNamed = 8;

    private readonly ILookup<string, Aggregate> _own = rows.ToLookup(row => row.Series.Model);

    /// <summary>A period that a model skipped has no row of it, and counts all the same.</summary>
    private readonly ILookup<string, (Period Period, double Demand)> _skipped = UnforecastTally
        .SkippedPeriods(rows)
        .ToLookup(one => one.Series.Model, one => (one.Period, one.Demand));

    /// <returns>Null where there is no demand, or the aggregates do not say.</returns>
    public double? Of(string model, IEnumerable<Period> periods)
    {
        var wanted = periods.ToHashSet();
        var own = _own[model].Where(row => wanted.Contains(row.Period.GetValueOrDefault())).ToList();
        var all = own.Sum(Coverage.AllDemandOf) + _skipped[model].Where(one => wanted.Contains(one.Period)).Sum(one => one.Demand);
        return all > 0 && own.TrueForAll(row => row.ActualUnscored is not null) ? own.Sum(row => row.ActualTotal) / all : null;
    }

    /// <summary>A sentence on the models that leave some demand out, the lowest first. Empty when none is known to.</summary>
    public string Describe(IEnumerable<string> models, IReadOnlyCollection<Period> periods)
    {
        var lacking = models
            .Select(model => (Model: model, Share: Of(model, periods)))
            .Where(one => one.Share < 0.9995)
            .OrderBy(one => one.Share)
            .Select(one => $"{Words.Model(one.Model)} {Words.Percent(one.Share)}")
            .ToList();
        return lacking.Count == 0
            ? ""
            : $"Coverage, where not all actual demand has a score: {string.Join(", ", lacking.Take(MostNamed))}"
                + (lacking.Count > MostNamed ? $" and {Words.Count(lacking.Count - MostNamed, "more model")}." : ".");
    }
}
