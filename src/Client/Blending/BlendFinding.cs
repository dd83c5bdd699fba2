using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Scoring.Blending;
using GotEval.Scoring.Comparing;
using GotEval.Scoring.Measures;

namespace GotEval.Client.Blending;

/// <summary>Says in words whether a blend is worth using, and what could mislead.</summary>
internal static class BlendFinding
{
    private const double FarOff = 0.25;

    public static string Of(Comparison best, Comparison equal, RankMeasure by) =>
        $"{(by == RankMeasure.Energy ? "By energy, the" : "The")} blend "
        + $"{Against(best, by, $"the best single model, {Wording.Quote(best.Rival)}")}. It {Against(equal, by, "equal weights")}.";

    public static IEnumerable<string> NotesOn(List<Fit> fits, BlendObjective? chosen)
    {
        var (fitted, thin) = (fits.Count(fit => fit.Objective is not null), fits.FindAll(fit => fit.IsThin));
        var cause =
            $"Demand is thin: most of it lies in cells that show at most {ThinDemand.MostSales} separate sales, "
            + "where GOT would pull the blend to the middle of the map.";
        if (fitted == 0)
        {
            yield return "No forecast has actuals that are old enough to learn from, so all weights are equal. "
                + "Score more periods in one run, or lower --lag.";
        }

        if (chosen is null && thin.Count(fit => fit.Objective == BlendObjective.Energy) is > 0 and var count)
        {
            yield return $"{cause} The objective is therefore energy"
                + (count < fitted ? $" for {count} of {fitted} sets of weights, as weights.csv shows." : ".");
        }
        else if (thin.Exists(fit => fit.Objective == BlendObjective.Got))
        {
            yield return chosen is null
                ? $"{cause} These costs have no energy, so add periods up with --pool."
                : $"{cause} --objective energy is fair there.";
        }
    }

    /// <summary>The weights go by shares alone, so a model whose totals are far off can spoil the blend's unseen.</summary>
    public static string? OfVolume(ModelComparison best, List<string> models, IReadOnlyList<Aggregate> aggregates)
    {
        var (model, bias) = models
            .Select(name => (name, Bias: new Pooled(aggregates.Where(row => row.Series.Model == name)).Of(Bias.Overall) ?? 0))
            .MaxBy(one => Math.Abs(one.Bias));
        return best.Wape.Model > (1.25 * best.Wape.Baseline) + 0.02 && Math.Abs(bias) > FarOff
            ? FormattableString.Invariant(
                $"The blend's totals are off: its WAPE is {100 * best.Wape.Model:0}%, and the best model's {100 * best.Wape.Baseline:0}%. "
            )
                + FormattableString.Invariant(
                    $"It takes a part of its totals from {Wording.Quote(model)}, whose bias is {100 * bias:+0;-0}%. "
                )
                + "Name only the other models with --model."
            : null;
    }

    private static string Against(Comparison pair, RankMeasure by, string rival) =>
        pair.VerdictBy(by) switch
        {
            Verdict.Better => $"is clearly better than {rival}",
            Verdict.Worse => $"is no better than {rival}: it is clearly worse",
            Verdict.Tied => $"is no better than {rival}: they score the same",
            Verdict.NoSharedCells => $"cannot be compared with {rival}: {Doubt(pair, by)}",
            _ when pair.OrderBy(by) >= 0 => $"is no better than {rival}",
            _ => $"is not clearly better than {rival}: {Doubt(pair, by)}",
        };

    private static string Doubt(Comparison pair, RankMeasure by) =>
        pair.CaveatsBy(by) switch
        {
            var caveats when caveats.Contains(Caveat.LocalesDiffer) => "they were scored on different locales",
            var caveats when caveats.Contains(Caveat.CoverageDiffers) => "they were scored on different demand",
            _ when pair.Sums.Cells == 0 => "they share no cell",
            [_, ..] => "the other measures do not bear its edge out",
            _ when pair.VerdictBy(by) == Verdict.TooLittleData => "there is too little data to be sure",
            _ => "its edge could be chance",
        };
}
