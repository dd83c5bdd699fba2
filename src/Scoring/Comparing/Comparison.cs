namespace GotEval.Scoring.Comparing;

/// <summary>A model against a rival, on the cells that both scored.</summary>
internal sealed record Comparison(string Model, string Rival, PairSums Sums, Interval? Interval)
{
    /// <summary>Scores are proved to this relative accuracy, so a smaller difference is a tie.</summary>
    private const double Accuracy = 1e-7;

    public double? Score => Shared(Sums.Model.Score);

    public double? RivalScore => Shared(Sums.Rival.Score);

    public double? Wape => Shared(Sums.Model.Wape);

    public double? RivalWape => Shared(Sums.Rival.Wape);

    public double? Difference => Shared(Sums.Difference);

    /// <summary>The share of the rival's score that the model saves.</summary>
    public double? Skill => RivalScore > 0 ? 1 - (Score / RivalScore) : null;

    public Verdict Verdict =>
        this switch
        {
            _ when Model == Rival => Verdict.Baseline,
            { Sums.Cells: 0 } => Verdict.NoSharedCells,
            _ when Order(Sums.Model.Score, Sums.Rival.Score) == 0 => Verdict.Tied,
            { Interval: null } => Verdict.TooLittleData,
            { Interval.High: < 0 } => Verdict.Better,
            { Interval.Low: > 0 } => Verdict.Worse,
            _ => Verdict.Unclear,
        };

    public static Comparison Of(ScoreLedger ledger, string model, string rival, IReadOnlyList<string> horizons)
    {
        const int Blocks = BlockBootstrap.MostProductBlocks;
        var byPeriod = PairSums.Binned(ledger, model, rival, horizons, ledger.Periods.Count, ledger.PeriodOf);
        var interval =
            model == rival
                ? null
                : BlockBootstrap.Of(byPeriod, () =>
                    PairSums.Binned(ledger, model, rival, horizons, Blocks, group => ledger.ProductOf(group) % Blocks)
                );
        return new Comparison(model, rival, PairSums.Total(byPeriod), interval);
    }

    /// <summary>Compares two figures, which tie within the accuracy of a score.</summary>
    public static int Order(double a, double b) => Math.Abs(a - b) <= Accuracy * Math.Max(a, b) ? 0 : a.CompareTo(b);

    private double? Shared(double figure) => Sums.Cells > 0 ? figure : null;
}

internal enum Verdict
{
    Baseline,
    Better,
    Worse,
    Unclear,
    Tied,
    TooLittleData,
    NoSharedCells,
}
