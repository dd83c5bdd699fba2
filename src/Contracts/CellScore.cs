namespace GotEval.Contracts;

/// <summary>The result of one cell. A figure is null, never zero, where it is not defined.</summary>
/// <param name="Key">The cell.</param>
/// <param name="Status">What became of it.</param>
[GenerateSerializer, Immutable]
public sealed record CellScore(CellKey Key, CellStatus Status)
{
    /// <summary>The figures of the first release, in the order of its stored record, which did not name them. This never changes.</summary>
    internal static readonly string[] FirstReleaseFigures =
    [
        "got",
        "emd",
        "sinkhorn",
        "gap",
        "marginal_error",
        "forecast_total",
        "actual_total",
        "absolute_error",
        "squared_error",
        "got_floor",
        "total_cost",
        "known_locales",
        "missing_locales",
        "unknown_locales",
        "clipped",
    ];

    /// <summary>How far the average unit of demand must be moved under the Gini-regularised plan, in the cost's unit.</summary>
    public double? Got
    {
        get => Figures["got"];
        init => Figures = Figures.With("got", value);
    }

    /// <summary>The same distance with no regulariser.</summary>
    public double? Emd
    {
        get => Figures["emd"];
        init => Figures = Figures.With("emd", value);
    }

    /// <summary>The distance under the entropy-regularised plan, from the <c>sinkhorn</c> solver only.</summary>
    public double? Sinkhorn
    {
        get => Figures["sinkhorn"];
        init => Figures = Figures.With("sinkhorn", value);
    }

    /// <summary>The primal objective minus the dual objective, in units of the cost scale.</summary>
    public double? Gap
    {
        get => Figures["gap"];
        init => Figures = Figures.With("gap", value);
    }

    /// <summary>The L1 distance of the plan's marginals from the forecast and actual shares.</summary>
    public double? MarginalError
    {
        get => Figures["marginal_error"];
        init => Figures = Figures.With("marginal_error", value);
    }

    /// <summary>The forecast summed over the known locales.</summary>
    public double ForecastTotal
    {
        get => Figures["forecast_total"] ?? 0;
        init => Figures = Figures.WithAmount("forecast_total", value);
    }

    /// <summary>The actuals summed over the known locales.</summary>
    public double? ActualTotal
    {
        get => Figures["actual_total"];
        init => Figures = Figures.With("actual_total", value);
    }

    /// <summary>The mean <see cref="Got"/> of this forecast against actuals drawn from the forecast itself.</summary>
    public double? GotFloor
    {
        get => Figures["got_floor"];
        init => Figures = Figures.With("got_floor", value);
    }

    /// <summary>The least cost of moving the raw quantities, plus the charge for the difference of the totals.</summary>
    public double? TotalCost
    {
        get => Figures["total_cost"];
        init => Figures = Figures.With("total_cost", value);
    }

    /// <summary>Locales with no forecast row, taken as zero.</summary>
    public int MissingLocales
    {
        get => (int)(Figures["missing_locales"] ?? 0);
        init => Figures = Figures.WithAmount("missing_locales", value);
    }

    /// <summary>Locales left out of both sides because a value was unknown.</summary>
    public int UnknownLocales
    {
        get => (int)(Figures["unknown_locales"] ?? 0);
        init => Figures = Figures.WithAmount("unknown_locales", value);
    }

    /// <summary>Negative values taken as zero.</summary>
    public int Clipped
    {
        get => (int)(Figures["clipped"] ?? 0);
        init => Figures = Figures.WithAmount("clipped", value);
    }

    /// <summary>
    /// Half the energy distance between the two sides' shares, in the unit of distance. The true shares expect the least.
    /// </summary>
    public double? Energy
    {
        get => Figures["energy"];
        init => Figures = Figures.With("energy", value);
    }

    /// <summary>Locales with a positive forecast and no row of actuals.</summary>
    public int? MissingActuals
    {
        get => (int?)Figures["missing_actuals"];
        init => Figures = Figures.With("missing_actuals", value);
    }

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

    /// <summary>Every figure that is stored for the cell. The properties above are those that releases have named.</summary>
    [Id(16)]
    internal Figures Figures { get; init; }

    private double AbsoluteError => Figures["absolute_error"] ?? 0;

    private double SquaredError => Figures["squared_error"] ?? 0;

    private double KnownLocales => Figures["known_locales"] ?? 0;

    private bool HasErrors => ActualTotal is not null && KnownLocales > 0;
}
