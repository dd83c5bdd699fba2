namespace GotEval.Contracts;

/// <summary>The result of one cell. A figure is null, never zero, where it is not defined.</summary>
/// <param name="Key">The cell.</param>
/// <param name="Status">What became of it.</param>
[GenerateSerializer, Immutable]
public sealed record CellScore(CellKey Key, CellStatus Status)
{
    /// <summary>How far the average unit of demand must be moved under the Gini-regularised plan, in the cost's unit.</summary>
    [Id(0)]
    public double? Got { get; init; }

    /// <summary>The same distance with no regulariser.</summary>
    [Id(1)]
    public double? Emd { get; init; }

    /// <summary>The distance under the entropy-regularised plan, from the <c>sinkhorn</c> solver only.</summary>
    [Id(2)]
    public double? Sinkhorn { get; init; }

    /// <summary>The primal objective minus the dual objective, in units of the cost scale.</summary>
    [Id(3)]
    public double? Gap { get; init; }

    /// <summary>The L1 distance of the plan's marginals from the forecast and actual shares.</summary>
    [Id(4)]
    public double? MarginalError { get; init; }

    /// <summary>The forecast summed over the known locales.</summary>
    [Id(5)]
    public double ForecastTotal { get; init; }

    /// <summary>The actuals summed over the known locales.</summary>
    [Id(6)]
    public double? ActualTotal { get; init; }

    /// <summary>The mean <see cref="Got"/> of this forecast against actuals drawn from the forecast itself.</summary>
    [Id(7)]
    public double? GotFloor { get; init; }

    /// <summary>The least cost of moving the raw quantities, plus the charge for the difference of the totals.</summary>
    [Id(8)]
    public double? TotalCost { get; init; }

    /// <summary>Locales with no forecast row, taken as zero.</summary>
    [Id(9)]
    public int MissingLocales { get; init; }

    /// <summary>Locales left out of both sides because a value was unknown.</summary>
    [Id(10)]
    public int UnknownLocales { get; init; }

    /// <summary>Negative values taken as zero.</summary>
    [Id(11)]
    public int Clipped { get; init; }

    /// <summary>Why a cell failed.</summary>
    [Id(12)]
    public string? Reason { get; init; }

    /// <summary>Σ|forecast − actual| / Σ actual.</summary>
    public double? Wape => ActualTotal > 0 ? AbsoluteError / ActualTotal : null;

    /// <summary>(Σ forecast − Σ actual) / Σ actual.</summary>
    public double? Bias => ActualTotal > 0 ? (ForecastTotal - ActualTotal) / ActualTotal : null;

    /// <summary>The mean absolute error over the known locales.</summary>
    public double? Mae => HasErrors ? AbsoluteError / KnownLocales : null;

    /// <summary>The root mean squared error over the known locales.</summary>
    public double? Rmse => HasErrors ? Math.Sqrt(SquaredError / KnownLocales) : null;

    /// <summary>The part of <see cref="Got"/> that sampling noise does not explain.</summary>
    public double? GotExcess => Got - GotFloor;

    [Id(13)]
    internal double AbsoluteError { get; init; }

    [Id(14)]
    internal double SquaredError { get; init; }

    [Id(15)]
    internal int KnownLocales { get; init; }

    /// <summary>The distance that the run's solver computes.</summary>
    internal double? Headline => Got ?? Sinkhorn ?? Emd;

    private bool HasErrors => ActualTotal is not null && KnownLocales > 0;
}
