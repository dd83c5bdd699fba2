namespace GotEval.Contracts;

/// <summary>One series' figures over its scored cells, in one period or in all. Weighted means use the actual totals.</summary>
/// <param name="Series">The model and horizon.</param>
/// <param name="Period">The period, or null for all periods.</param>
/// <param name="Cells">The number of cells, whatever their status.</param>
/// <param name="Scored">The number of scored cells.</param>
/// <param name="ActualTotal">The actual demand in the scored cells.</param>
public sealed record Aggregate(Series Series, Period? Period, long Cells, long Scored, double ActualTotal)
{
    /// <summary>The weighted mean of got.</summary>
    public double? GotWeighted { get; init; }

    /// <summary>The plain mean of got.</summary>
    public double? GotMean { get; init; }

    /// <summary>The median of got.</summary>
    public double? GotMedian { get; init; }

    /// <summary>The 90th percentile of got, interpolated between the two nearest cells.</summary>
    public double? GotP90 { get; init; }

    /// <summary>The weighted mean of emd.</summary>
    public double? EmdWeighted { get; init; }

    /// <summary>The weighted mean of the entropy-regularised distance.</summary>
    public double? SinkhornWeighted { get; init; }

    /// <summary>Σ|forecast − actual| / Σ actual.</summary>
    public double? Wape { get; init; }

    /// <summary>(Σ forecast − Σ actual) / Σ actual.</summary>
    public double? Bias { get; init; }

    /// <summary>The mean absolute error per locale and cell.</summary>
    public double? Mae { get; init; }

    /// <summary>The root mean squared error per locale and cell.</summary>
    public double? Rmse { get; init; }

    /// <summary>The weighted mean of the noise floor.</summary>
    public double? GotFloorWeighted { get; init; }

    /// <summary>The weighted mean of got above its noise floor.</summary>
    public double? GotExcessWeighted { get; init; }

    /// <summary>The sum of total costs. It counts zero forecasts and zero actuals too, or forecasting nothing would be free.</summary>
    public double? TotalCost { get; init; }

    /// <summary>
    /// The cells that have actuals and are missing from <see cref="TotalCost"/>, which is then too low. Zero when no total cost was asked
    /// for.
    /// </summary>
    public long Uncosted { get; init; }

    /// <summary>The weighted mean of the distance that the run's solver computes.</summary>
    internal double? Headline => GotWeighted ?? SinkhornWeighted ?? EmdWeighted;
}
