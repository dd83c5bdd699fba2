namespace GotEval.Contracts;

/// <summary>
/// One model against the baseline, on the cells that both scored on the same locales. It is a row of <c>comparison.csv</c>.
/// </summary>
/// <param name="Model">The model.</param>
/// <param name="Horizon">The horizon, or <c>all</c> where several are pooled.</param>
/// <param name="Baseline">The model that it is set against.</param>
public sealed record ModelComparison(string Model, string Horizon, string Baseline)
{
    /// <summary>Its place by the measure that was chosen. Null when it shares no cell with another model.</summary>
    public int? Rank { get; init; }

    /// <summary>Its place by energy.</summary>
    public int? EnergyRank { get; init; }

    /// <summary>Its place by WAPE.</summary>
    public int? WapeRank { get; init; }

    /// <summary>Its own cells.</summary>
    public long Cells { get; init; }

    /// <summary>Its own scored cells.</summary>
    public long Scored { get; init; }

    /// <summary>Its scored cells, as a share of those that any model scored.</summary>
    public double? Coverage { get; init; }

    /// <summary>The same for the baseline.</summary>
    public double? BaselineCoverage { get; init; }

    /// <summary>Its scored demand, as a share of the actual demand that any model forecast.</summary>
    public double? DemandCoverage { get; init; }

    /// <summary>The cells that the comparison rests on.</summary>
    public long SharedCells { get; init; }

    /// <summary>The distance that the run's solver computes, which is GOT unless another was chosen.</summary>
    public Difference Score { get; init; } = new(null, null);

    /// <summary>The energy score. It is empty for a run that lacks it.</summary>
    public Difference Energy { get; init; } = new(null, null);

    /// <summary>The weighted absolute percentage error. It also covers the shared cells that have actuals and no score.</summary>
    public Difference Wape { get; init; } = new(null, null);

    /// <summary>The verdict by <see cref="Score"/>, where emd and energy bear it out.</summary>
    public Verdict Verdict { get; init; }

    /// <summary>The verdict by energy. Null for a run that lacks it.</summary>
    public Verdict? EnergyVerdict { get; init; }

    /// <summary>The verdict by WAPE, where emd and energy bear it out.</summary>
    public Verdict WapeVerdict { get; init; }

    /// <summary>Why neither model can be called better.</summary>
    public IReadOnlyList<Caveat> Caveats { get; init; } = [];
}
