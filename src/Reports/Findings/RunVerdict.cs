using GotEval.Client;
using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Scoring.Comparing;
using static GotEval.Reports.Markup.Words;

namespace GotEval.Reports.Findings;

/// <summary>Which model is best and whether that is clear, in the one sentence that the terminal, the page and the API all give.</summary>
internal sealed record RunVerdict(RunResults Results, Judgement Judgement, IReadOnlyList<string> Cautions)
{
    public string Sentence =>
        Judgement.Lead switch
        {
            { Best: null } => "No cell could be scored",
            { Best: var only, Rivals: [] } =>
                $"{Model(only.Model)} puts demand {Number(Judgement.Own(only.Model).Score)} {UnitOf(Results.Info)} "
                    + $"from {Where(Results.Info)} it occurred",
            { Best.Rank: null, Rivals: var rivals } => rivals.Exists(pair => pair.Mismatches > 0)
                ? "The models cannot be compared, as they were scored on different locales, so no lead is clear"
                : "The models cannot be compared, as they scored different cells, so no lead is clear",
            { Unbeaten: { } pair } => Doubt(pair),
            { Best: var best } => Judgement.RankBy == RankMeasure.Got
                ? $"{Model(best.Model)} puts demand closest to {Where(Results.Info)} it occurred, and its lead is clear"
                : $"{Model(best.Model)} is best{By}, and its lead is clear",
        };

    private string By => Judgement.RankBy == RankMeasure.Got ? "" : $" by {NameOf(Judgement.RankBy, Results.Info)}";

    /// <exception cref="BadInputException">The options name a model, a measure or a column that the run lacks.</exception>
    public static async Task<RunVerdict> ReadAsync(RunResults results, ReportOptions options, CancellationToken cancellationToken)
    {
        options.Check(results.Stored.Manifest.Series);
        var judgement = await results.JudgeAsync(
            options.Baseline,
            options.RankBy,
            options.GroupBy ?? results.Info.GroupBy,
            cancellationToken
        );
        return new RunVerdict(results, judgement, await results.Stored.ReadCautionsAsync(judgement, cancellationToken));
    }

    /// <summary>A few words on the lead in a part of the run, such as a horizon.</summary>
    public static string Describe(Lead lead) =>
        lead switch
        {
            { Rivals: [] } => "no other model was scored",
            { Unbeaten: { } pair } => ReasonOf(pair, lead.By) is { } reason ? $"not clear: {reason}" : $"tied with {Model(pair.Rival)}",
            _ => "clear",
        };

    /// <summary>Why a model is not called better than a rival. Null when they tie.</summary>
    private static string? ReasonOf(Comparison pair, RankMeasure by)
    {
        var (rival, caveats) = (Model(pair.Rival), pair.CaveatsBy(by));
        return pair.VerdictBy(by) switch
        {
            Verdict.Tied when caveats.Count == 0 => null,
            _ when caveats.Contains(Caveat.LocalesDiffer) => $"it was scored on other locales than {rival}",
            Verdict.NoSharedCells => $"it shares no cell with {rival}",
            _ when pair.OrderBy(by) > 0 => $"it trails {rival} where both were scored",
            _ when caveats.Contains(Caveat.CoverageDiffers) =>
                $"it was scored on {(pair.Demand < pair.RivalDemand ? "less" : pair.Demand > pair.RivalDemand ? "more" : "other parts")} of the demand than {rival}",
            _ when caveats.Contains(Caveat.UnsoldCells) => "WAPE leaves out the products that have no actuals",
            _ when pair.OrderBy(RankMeasure.Energy) > 0 => $"energy prefers {rival}",
            _ when by != RankMeasure.Energy && pair.OrderBy(RankMeasure.Emd) > 0 => $"EMD prefers {rival}",
            Verdict.TooLittleData => "there is too little data to be sure",
            _ when pair.By(by).High < 0 => $"energy does not confirm its edge over {rival}",
            _ => $"its edge over {rival} could be chance",
        };
    }

    private string Doubt(Comparison pair) =>
        ReasonOf(pair, Judgement.RankBy) is { } reason
            ? $"{Model(pair.Model)} ranks first{By}, but its lead is not clear: {reason}"
            : $"{Model(pair.Model)} and {Model(pair.Rival)} score the same{By}, so there is no clear lead";
}
