using GotEval.Contracts;

namespace GotEval.Scoring.Comparing;

/// <summary>A model against a rival, on the cells that both scored on the same locales.</summary>
/// <remarks>
/// People deploy what is called better, so a lead counts only if nothing else explains it: not chance, not the regulariser, not a
/// model's choice of cells or locales, and not the pull of thin demand towards the middle of the map, which only energy is free of.
/// </remarks>
internal sealed class Comparison
{
    private const double LeastCoverage = 0.9;

    private readonly Accuracy _accuracy;
    private readonly Func<Resampled, PairSums[]> _binsBy;
    private readonly bool _leavesOutUnsold;
    private readonly Dictionary<RankMeasure, Difference> _differences = [];

    public Comparison(ScoreLedger ledger, Arena arena, string model, string rival, Accuracy accuracy)
    {
        var (ours, theirs) = (ledger.Models.IndexOf(model), ledger.Models.IndexOf(rival));
        (Model, Rival, _accuracy) = (model, rival, accuracy);
        (Demand, RivalDemand) = (arena.OwnOf(ours).Model.Actual, arena.OwnOf(theirs).Model.Actual);
        _binsBy = by => ours == theirs ? [] : arena.Between(ours, theirs, by);
        _leavesOutUnsold = ledger.LeavesOutUnsold(model) || ledger.LeavesOutUnsold(rival);
        Sums = ours == theirs ? arena.OwnOf(ours) : PairSums.Total(_binsBy(Resampled.Periods));
        (Mismatches, FirstMismatch) = arena.MismatchesOf(ours, theirs);
    }

    public string Model { get; }

    public string Rival { get; }

    /// <summary>All the demand that the model scored, shared or not.</summary>
    public double Demand { get; }

    public double RivalDemand { get; }

    /// <summary>The cells that they scored on different locales, which are in no sum.</summary>
    public long Mismatches { get; }

    public CellKey FirstMismatch { get; }

    public PairSums Sums { get; }

    public bool CoverageDiffers => Math.Min(Demand, RivalDemand) < LeastCoverage * Math.Max(Demand, RivalDemand);

    private bool HasEnergy => !double.IsNaN(Sums.Model.EnergyCost + Sums.Rival.EnergyCost);

    public Difference By(RankMeasure measure)
    {
        if (!_differences.TryGetValue(measure, out var difference))
        {
            _differences[measure] = difference =
                Sums.Cells == 0 || (measure == RankMeasure.Energy && !HasEnergy) ? new(null, null) : Measure(measure);
        }

        return difference;
    }

    public Verdict VerdictBy(RankMeasure measure) =>
        ByInterval(measure) switch
        {
            Verdict.Better or Verdict.Worse when CaveatsBy(measure).Count > 0 => Verdict.Unclear,
            Verdict.Tied when OthersDisagree(measure) => Verdict.Unclear,
            var verdict => verdict,
        };

    public List<Caveat> CaveatsBy(RankMeasure measure)
    {
        (Caveat Caveat, bool Holds)[] all =
        [
            (Caveat.MeasuresDisagree, OthersDisagree(measure)),
            (Caveat.LocalesDiffer, Mismatches > 0),
            (Caveat.CoverageDiffers, CoverageDiffers || LiesInGaps(measure)),
            (Caveat.UnsoldCells, measure == RankMeasure.Wape && _leavesOutUnsold && Model != Rival),
        ];
        return [.. all.Where(one => one.Holds).Select(one => one.Caveat)];
    }

    /// <summary>Negative when the model is ahead, whether by chance or not, and zero for a tie.</summary>
    public int OrderBy(RankMeasure measure) => _accuracy.Order(Sums, measure);

    private Difference Measure(RankMeasure measure)
    {
        var interval = BlockBootstrap.Of(_binsBy(Resampled.Periods), () => _binsBy(Resampled.Products), measure);
        return new(Sums.Model.By(measure), Sums.Rival.By(measure))
        {
            Low = interval?.Low,
            High = interval?.High,
            Resampled = interval is null ? null : (interval.Resampled.ToString().ToLowerInvariant(), interval.Blocks),
        };
    }

    private Verdict ByInterval(RankMeasure measure) =>
        Model == Rival ? Verdict.Baseline
        : Sums.Cells == 0 ? Verdict.NoSharedCells
        : OrderBy(measure) == 0 ? Verdict.Tied
        : By(measure) switch
        {
            { Low: null } => Verdict.TooLittleData,
            { High: < 0 } => Verdict.Better,
            { Low: > 0 } => Verdict.Worse,
            _ => Verdict.Unclear,
        };

    private bool OthersDisagree(RankMeasure measure)
    {
        if (measure == RankMeasure.Energy)
        {
            return false;
        }

        var order = OrderBy(measure);
        if (order == 0)
        {
            return OrderBy(RankMeasure.Energy) != 0;
        }

        return IsUnconfirmed(measure) || OrderBy(RankMeasure.Energy) == -order || OrderBy(RankMeasure.Emd) == -order;
    }

    /// <summary>Whether thin demand could explain a lead, and energy does not rule that out beyond chance.</summary>
    /// <remarks>A slight pull to the middle gains GOT at once and costs energy only by its square, so energy's sign is a toss-up.</remarks>
    private bool IsUnconfirmed(RankMeasure measure)
    {
        // A forecast that is zero where nothing sold hides how thin the demand is, so the side that shows it more counts.
        var thinGain = Math.Max(Sums.Model.ThinGain, Sums.Rival.ThinGain);
        var mostGained = measure == RankMeasure.Wape ? null : _accuracy.LargestCost * thinGain / Sums.Model.Actual;
        return HasEnergy
            && ByInterval(measure) is (Verdict.Better or Verdict.Worse) and var own
            && !(Math.Abs(Sums.DifferenceBy(measure)) > mostGained)
            && (ByInterval(RankMeasure.Energy) != own || LiesInGaps(RankMeasure.Energy));
    }

    /// <summary>
    /// Whether a lead would be gone, had the leader been half as bad again on the demand that only the other model scored.
    /// </summary>
    /// <remarks>Between models that are nearly alike, leaving out even a few hard cells can make a lead.</remarks>
    private bool LiesInGaps(RankMeasure measure)
    {
        var (others, score) = OrderBy(measure) < 0 ? (RivalDemand, Sums.Rival.By(measure)) : (Demand, Sums.Model.By(measure));
        var skipped = others - Sums.Model.Actual;
        return ByInterval(measure) is Verdict.Better or Verdict.Worse
            && Math.Abs(Sums.DifferenceBy(measure)) * Sums.Model.Actual < 0.5 * score * skipped;
    }
}
