namespace GotEval.Contracts;

/// <summary>One series' figures, in one period or in all. Distances cover its scored cells, and errors all that have actuals.</summary>
/// <remarks>Weighted means use the actual totals. With a product table, each unit counts by its product's weight.</remarks>
/// <param name="Series">The model and horizon.</param>
/// <param name="Period">The period, or null for all periods.</param>
/// <param name="Cells">The number of cells, whatever their status.</param>
/// <param name="Scored">The number of scored cells.</param>
/// <param name="ActualTotal">The actual demand in the scored cells.</param>
public sealed record Aggregate(Series Series, Period? Period, long Cells, long Scored, double ActualTotal)
{
    /// <summary>The weighted mean of got.</summary>
    public double? GotWeighted
    {
        get => Figures["got_weighted"];
        init => Figures = Figures.With("got_weighted", value);
    }

    /// <summary>The plain mean of got.</summary>
    public double? GotMean
    {
        get => Figures["got_mean"];
        init => Figures = Figures.With("got_mean", value);
    }

    /// <summary>The median of got.</summary>
    public double? GotMedian
    {
        get => Figures["got_median"];
        init => Figures = Figures.With("got_median", value);
    }

    /// <summary>The 90th percentile of got, interpolated between the two nearest cells.</summary>
    public double? GotP90
    {
        get => Figures["got_p90"];
        init => Figures = Figures.With("got_p90", value);
    }

    /// <summary>The weighted mean of emd.</summary>
    public double? EmdWeighted
    {
        get => Figures["emd_weighted"];
        init => Figures = Figures.With("emd_weighted", value);
    }

    /// <summary>The weighted mean of the entropy-regularised distance.</summary>
    public double? SinkhornWeighted
    {
        get => Figures["sinkhorn_weighted"];
        init => Figures = Figures.With("sinkhorn_weighted", value);
    }

    /// <summary>Σ|forecast − actual| / Σ actual.</summary>
    public double? Wape
    {
        get => Figures["wape"];
        init => Figures = Figures.With("wape", value);
    }

    /// <summary>(Σ forecast − Σ actual) / Σ actual.</summary>
    public double? Bias
    {
        get => Figures["bias"];
        init => Figures = Figures.With("bias", value);
    }

    /// <summary>The mean absolute error per locale and cell.</summary>
    public double? Mae
    {
        get => Figures["mae"];
        init => Figures = Figures.With("mae", value);
    }

    /// <summary>The root mean squared error per locale and cell.</summary>
    public double? Rmse
    {
        get => Figures["rmse"];
        init => Figures = Figures.With("rmse", value);
    }

    /// <summary>The weighted mean of the noise floor.</summary>
    public double? GotFloorWeighted
    {
        get => Figures["got_floor_weighted"];
        init => Figures = Figures.With("got_floor_weighted", value);
    }

    /// <summary>The weighted mean of got above its noise floor.</summary>
    public double? GotExcessWeighted
    {
        get => Figures["got_excess_weighted"];
        init => Figures = Figures.With("got_excess_weighted", value);
    }

    /// <summary>The sum of total costs. It counts zero forecasts and zero actuals too, or forecasting nothing would be free.</summary>
    public double? TotalCost
    {
        get => Figures["total_cost"];
        init => Figures = Figures.With("total_cost", value);
    }

    /// <summary>
    /// The cells that have actuals and are missing from <see cref="TotalCost"/>, which is then too low. Zero when no total cost was asked
    /// for.
    /// </summary>
    public long Uncosted
    {
        get => (long)(Figures["uncosted"] ?? 0);
        init => Figures = Figures.WithAmount("uncosted", value);
    }

    /// <summary>The weighted mean of energy.</summary>
    public double? EnergyWeighted
    {
        get => Figures["energy_weighted"];
        init => Figures = Figures.With("energy_weighted", value);
    }

    /// <summary>The actual demand in these cells that no score covers, that under unknown forecasts included.</summary>
    public double? ActualUnscored
    {
        get => Figures["actual_unscored"];
        init => Figures = Figures.With("actual_unscored", value);
    }

    /// <summary>The actual demand in products for which the series has no row.</summary>
    /// <remarks>Over all periods, it counts those that some model forecast at this horizon. Runs of earlier releases lack it.</remarks>
    public double? ActualUnforecast
    {
        get => Figures["actual_unforecast"];
        init => Figures = Figures.With("actual_unforecast", value);
    }

    /// <summary>Every figure of the row, by the name of its column. The properties above are those that releases have named.</summary>
    internal Figures Figures { get; init; }
}
