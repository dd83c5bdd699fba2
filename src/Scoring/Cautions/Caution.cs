using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Scoring.Comparing;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measures;

namespace GotEval.Scoring.Cautions;

/// <summary>What could make a run's verdict mislead. Each gives a warning that names the option which settles it, or null.</summary>
internal static class Caution
{
    private const int MostNamed = 3;
    private const double Dwarfing = 8;

    public static string? OfThinDemand(Judgement judgement) =>
        judgement.RankBy != RankMeasure.Energy && judgement.Ledger.ThinShare is > 0.5 and var share
            ? $"{Percent(share)} of the demand lies in cells that show at most {ThinDemand.MostSales} separate sales, "
                + "where a forecast gains by being pulled to the middle of the map. "
                + (
                    judgement.HasEnergy
                        ? "Energy is fair there: rank by it with --rank-by energy, or add periods up with --pool."
                        : "Add periods up with --pool."
                )
            : null;

    public static string? OfUnsold(Judgement judgement) =>
        judgement.Ledger.Models.Where(judgement.Ledger.LeavesOutUnsold).OrderByDescending(judgement.Ledger.UnsoldShareOf).ToList()
            is [var model, .. var others]
            ? $"{Percent(judgement.Ledger.UnsoldShareOf(model))} of {(model.Length > 0 ? $"what '{model}' forecast" : "the forecast")} is for products "
                + "that have no actuals in a period in which others have"
                + (others.Count > 0 ? $", and much of what {Some(others.ConvertAll(other => $"'{other}'"))} forecast too" : "")
                + ". WAPE, bias and total cost leave those cells out. If the products sold nothing, give --unsold zero. "
                + "If their sales are not known, give --unsold unknown."
            : null;

    /// <summary>The charge matters when it could decide the lead, unless the models are so close that anything could.</summary>
    public static string? OfLambda(double? charge, Judgement judgement, RunInfo run)
    {
        var best = judgement.Lead.Best is { } standing ? judgement.Own(standing.Model).Score : null;
        var gap = judgement
            .Lead.Rivals.Select(pair => pair.By(RankMeasure.Got).Amount)
            .OfType<double>()
            .Select(Math.Abs)
            .Cast<double?>()
            .Min();
        if (!(charge >= 0.25 * (gap ?? best) && charge >= 0.02 * best && charge > 1e-6 * run.CostScale))
        {
            return null;
        }

        var beside = gap is null ? $"the forecast scores {Distance(best, run)}" : $"the leading models are {Distance(gap, run)} apart";
        return string.Create(
                CultureInfo.InvariantCulture,
                $"At lambda {run.Settings.Lambda:0.###} even a perfect forecast would score about {Distance(charge, run)}, "
            ) + $"since some locales lie close together, and {beside}. With --lambda auto it scores 0.";
    }

    public static string? OfSilences(IReadOnlyList<Silence> silences, Geography geography, ScoreSettings settings)
    {
        if (silences.Count == 0 || settings.AbsentActuals is not null)
        {
            return null;
        }

        var named = silences.Select(silence =>
            $"'{geography.Locales[silence.Locale].Id}' in "
            + $"{silence.Last}{(silence.Periods > 1 ? $" and {silence.Periods - 1} more period{(silence.Periods > 2 ? "s" : "")}" : "")}"
        );
        return $"The actuals have no rows at all for a locale that usually sells, so it is taken to have sold nothing: {Some([.. named])}. "
            + "If it did not report, give --absent actuals=unknown. If it was closed, give --absent actuals=zero.";
    }

    /// <summary>Names the locales that only one of two models left unknown, in the first cell where they differ.</summary>
    public static string OfLocales(Comparison pair, ProductPeriod? example, Geography geography, ScoreSettings settings)
    {
        var (ours, theirs) = (UnknownTo(pair.Model), UnknownTo(pair.Rival));
        var (model, other, locales) = theirs.Except(ours).Any()
            ? (pair.Rival, pair.Model, theirs.Except(ours))
            : (pair.Model, pair.Rival, ours.Except(theirs));
        var named = Some([.. locales.Select(place => $"'{geography.Locales[place % geography.Locales.Count].Id}'").Distinct()]);
        return string.Create(
                CultureInfo.InvariantCulture,
                $"'{model}' and '{other}' were scored on different locales in {pair.Mismatches:N0} of their cells, "
            )
            + "so neither is called better"
            + (example is null ? "" : $": '{model}' leaves {named} unknown for '{example.Key.Product}' in {example.Key.Period}")
            + ". --common-locales scores all models on the same locales.";

        List<int> UnknownTo(string name) =>
            [
                .. (example?.Forecasts ?? [])
                    .Where(forecast => forecast.Series == pair.FirstMismatch.Series with { Model = name })
                    .SelectMany(forecast => CommonLocales.UnknownIn(forecast.Demand, geography.Places, settings)),
            ];
    }

    public static string? OfCoverage(Judgement judgement)
    {
        var most = judgement.Ranking.MaxBy(standing => standing.DemandCoverage);
        var lacking = judgement.Ranking.Where(standing => judgement.Compare(standing.Model, most!.Model).CoverageDiffers).ToList();
        return lacking.Count == 0
            ? null
            : $"The scores of '{most!.Model}' cover {Percent(judgement.CoverageOf(most.Model))} of the demand, but not those of "
                + $"{Some(lacking.ConvertAll(standing => $"'{standing.Model}' ({Percent(judgement.CoverageOf(standing.Model))})"))}, "
                + "so neither side is called better. "
                + "Supply the missing forecasts, or leave such products out with --ignore-product"
                + (lacking.Exists(LacksHorizons) ? ", or keep only the horizons that all have with --where." : ".")
                + $" --fail-coverage{(lacking.TrueForAll(HasUnscoredCells) ? "" : " with --coverage-of all")} makes this a failure.";

        bool LacksHorizons(Standing standing) => judgement.Own(standing.Model).Rows.Count < judgement.Ledger.Horizons.Count;

        // By itself that threshold goes by a model's own cells, so it cannot see the products that a model leaves out.
        bool HasUnscoredCells(Standing standing) => judgement.Own(standing.Model).Rows.Any(row => Coverage.OfOwnCells(row) < 1);
    }

    public static string? OfUnforecast(RunSummary summary, RunTerms terms) =>
        Threshold.Unseen(summary, terms) is [_, ..] unseen
            ? "--fail-coverage does not count the products that a model has no row for. With them, coverage is too low for "
                + $"{Some(unseen.ConvertAll(one => $"{NameOf(one.Series)} in {one.Period} ({Percent(one.Figure)})"))}. "
                + "Give --coverage-of all to count them, or --coverage-of own if they are not meant to be forecast."
            : null;

    /// <summary>Of two or three products one often holds over half, so it must also dwarf the others.</summary>
    /// <remarks>Giving weights settles it, unless it is the product's own weight that dwarfs the others'.</remarks>
    public static string? OfHeavyProduct(Contributors contributors, ProductTable? products)
    {
        if (
            contributors.ProductCount < 2
            || contributors.Heaviest() is not (var product, > 0.5 and var share)
            || share <= Dwarfing * (1 - share) / (contributors.ProductCount - 1)
        )
        {
            return null;
        }

        var finding = $"The product '{product}' holds {Percent(share)} of the demand, so it decides every aggregate. ";
        var remedy =
            products?.Products.Values.Any(row => row.Weight != 1) != true
                ? "If its unit differs from the others', give each product a weight with --product-table"
            : products.Products.All(row => row.Key == product || Dwarfing * row.Value.Weight < products.WorthOf(product))
                ? "Check its weight in --product-table"
            : null;
        return remedy is null ? null : $"{finding}{remedy}, or leave it out with --ignore-product.";
    }

    public static string? OfMissingEnergy(IReadOnlyList<Aggregate> models, Judgement judgement, RunInfo run) =>
        judgement.HasEnergy ? null
        : models[0].Figures.Has(Energy.Weighted.Name)
            ? $"Energy is left empty: this cost table would need a repair that is done for up to {EnergyDistances.MostRepaired} locales. "
                + "The verdicts are therefore not checked against thin demand. With --locales in place of --costs they are."
        : $"An earlier release stored this run, so it has no energy to check its verdicts. `goteval reevaluate {run.Id}` adds it.";

    private static string NameOf(Series series) =>
        (series.Model.Length > 0 ? $"'{series.Model}'" : "the forecast")
        + (series.Horizon.Length > 0 ? $" at horizon {series.Horizon}" : "");

    private static string Some(List<string> items) =>
        string.Join(", ", items.Take(MostNamed)) + (items.Count > MostNamed ? $" and {items.Count - MostNamed} more" : "");

    private static string Percent(double? share) => string.Create(CultureInfo.InvariantCulture, $"{100 * share:0.#}%");

    private static string Distance(double? value, RunInfo run) =>
        $"{value?.ToString(value >= 10 ? "N0" : "G2", CultureInfo.InvariantCulture)} {run.Unit}".TrimEnd();
}
