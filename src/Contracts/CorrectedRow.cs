namespace GotEval.Contracts;

/// <summary>One row that was corrected on a scorecard. NaN is an unknown value, and null no row at all.</summary>
/// <param name="Product">The product.</param>
/// <param name="Period">The period.</param>
/// <param name="Locale">The locale's id.</param>
/// <param name="Series">The model and horizon of a forecast. Null for an actual.</param>
/// <param name="Value">What it was corrected to.</param>
public sealed record CorrectedRow(string Product, Period Period, string Locale, Series? Series, double Value)
{
    /// <summary>What it was just before, which may be an earlier correction.</summary>
    public double? Was { get; init; }

    /// <summary>What the source's own row says. The correction holds until that changes.</summary>
    public double? Source { get; init; }

    /// <summary>The run that made the correction.</summary>
    public RunId Run { get; init; }

    /// <summary>When it was made.</summary>
    public DateTimeOffset Made { get; init; }

    /// <summary>The files that it came in.</summary>
    public string Files { get; init; } = "";

    /// <summary>The run that brought another value, from the source or as a correction. Null while it holds.</summary>
    public RunId? EndedBy { get; init; }

    /// <summary>When that was.</summary>
    public DateTimeOffset? Ended { get; init; }

    /// <summary>Whether its correction has been undone.</summary>
    public bool Withdrawn { get; init; }
}
