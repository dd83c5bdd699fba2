using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;

namespace GotEval.Scoring;

/// <summary>The limits that each period of a run is held to.</summary>
internal static class Threshold
{
    /// <summary>A limit on the score alone would be met by a model that scored next to nothing.</summary>
    private const double UsualCoverage = 0.5;

    /// <exception cref="BadInputException">A limit is out of range.</exception>
    public static void Check(RunTerms terms)
    {
        Setting.Require("--fail-above", terms.FailAbove, limit => limit >= 0, "a score of zero or more, in the unit of the costs");
        Setting.Require("--fail-coverage", terms.FailCoverage, share => share is >= 0 and <= 1, "a share from 0 to 1, such as 0.9");
    }

    /// <exception cref="BadInputException">The terms name a model that the forecasts lack.</exception>
    public static void CheckModels(RunTerms terms, IEnumerable<Series> series)
    {
        foreach (var model in terms.FailModels)
        {
            ModelNames.Require(series, model, "hold to the thresholds with --fail-model");
        }
    }

    public static double? LeastCoverage(RunTerms terms) => terms.FailCoverage ?? (terms.FailAbove is null ? null : UsualCoverage);

    public static IEnumerable<Crossing> Crossings(RunSummary summary, RunTerms terms)
    {
        var held = summary.Periods.Where(row => IsHeld(row.Series)).ToList();
        var ofAll = terms.CoverageOf == CoverageBasis.All;
        Func<Aggregate, double?> coverageOf = ofAll ? Coverage.Of : Coverage.OfOwnCells;
        var forecast = held.Select(row => (row.Series.Model, row.Period)).ToHashSet();
        var withActuals = summary.PeriodsWithActuals ?? [.. summary.Periods.Where(row => row.Scored > 0).Select(PeriodOf).Distinct()];
        return
        [
            .. held.Where(row => row.Headline > terms.FailAbove)
                .Select(row => new Crossing(Limit.FailAbove, row.Series, PeriodOf(row), row.Headline)),
            .. held.Where(row => coverageOf(row) < LeastCoverage(terms))
                .Select(row => new Crossing(Limit.FailCoverage, row.Series, PeriodOf(row), coverageOf(row))),
            .. from skipped in ofAll && LeastCoverage(terms) > 0 ? UnforecastTally.SkippedPeriods(summary.Periods) : []
            where skipped.Demand > 0 && IsHeld(skipped.Series)
            select new Crossing(Limit.FailCoverage, skipped.Series, skipped.Period, 0),
            // A model whose products have all lost their names has no demand in its cells, and so no coverage to fall short in.
            .. held.GroupBy(row => row.Series.Model)
                .Where(rows => LeastCoverage(terms) > 0 && rows.All(row => row.Scored == 0 && coverageOf(row) is null))
                .SelectMany(rows => rows.Where(row => withActuals.Contains(PeriodOf(row))))
                .Select(row => new Crossing(Limit.FailCoverage, row.Series, PeriodOf(row), 0)),
            .. from model in terms.FailModels.Distinct()
            from period in withActuals
            where !forecast.Contains((model, period))
            select new Crossing(Limit.FailModels, new Series(model, ""), period, null),
        ];

        bool IsHeld(Series series) => terms.FailModels.Count == 0 || terms.FailModels.Contains(series.Model);
    }

    /// <summary>Where coverage passes only because it goes by a model's own cells, the lowest first. None if the user chose that.</summary>
    public static List<Crossing> Unseen(RunSummary summary, RunTerms terms)
    {
        return terms.CoverageOf is null && LeastCoverage(terms) > 0
            ? [.. Under(CoverageBasis.All).ExceptBy(Under(CoverageBasis.Own).Select(PlaceOf), PlaceOf).OrderBy(one => one.Figure)]
            : [];

        IEnumerable<Crossing> Under(CoverageBasis basis) =>
            Crossings(summary, terms with { CoverageOf = basis }).Where(one => one.Limit == Limit.FailCoverage);

        static (Series, Period) PlaceOf(Crossing crossing) => (crossing.Series, crossing.Period);
    }

    private static Period PeriodOf(Aggregate row) => row.Period.GetValueOrDefault();
}

/// <summary>A series that breaks a limit in a period, with the figure that does.</summary>
internal sealed record Crossing(Limit Limit, Series Series, Period Period, double? Figure);

internal enum Limit
{
    FailAbove,
    FailCoverage,

    /// <summary>A model that is named must forecast every period that has actuals.</summary>
    FailModels,
}
