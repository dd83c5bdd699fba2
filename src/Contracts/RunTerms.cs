namespace GotEval.Contracts;

/// <summary>What a run is held to and how it is summed up. None of it changes a cell's result.</summary>
/// <remarks>Runs, schedules and requests all keep one, and show its parts as properties of their own.</remarks>
internal sealed record RunTerms
{
    public static RunTerms None { get; } = new();

    public double? FailAbove { get; init; }

    public double? FailCoverage { get; init; }

    public CoverageBasis? CoverageOf { get; init; }

    public IReadOnlyList<string> FailModels
    {
        get;
        init => field = value ?? [];
    } = [];

    public RankMeasure? RankBy { get; init; }

    public string? GroupBy { get; init; }

    /// <summary>These terms, and the earlier ones wherever these say nothing.</summary>
    public RunTerms Over(RunTerms earlier) =>
        new()
        {
            FailAbove = FailAbove ?? earlier.FailAbove,
            FailCoverage = FailCoverage ?? earlier.FailCoverage,
            CoverageOf = CoverageOf ?? earlier.CoverageOf,
            FailModels = FailModels.Count > 0 ? FailModels : earlier.FailModels,
            RankBy = RankBy ?? earlier.RankBy,
            GroupBy = GroupBy ?? earlier.GroupBy,
        };
}
