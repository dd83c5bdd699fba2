namespace GotEval.Contracts.Runs;

/// <summary>What a completed run adds to its manifest.</summary>
/// <param name="Results">The name of each shard's result, in the manifest's order.</param>
/// <param name="Periods">The aggregates by series and period, in output order.</param>
/// <param name="Models">The aggregates by series, in output order.</param>
internal sealed record RunSummary(IReadOnlyList<string> Results, IReadOnlyList<Aggregate> Periods, IReadOnlyList<Aggregate> Models)
{
    /// <summary>Those without a forecast too. Null in a run of the first release.</summary>
    public IReadOnlyList<Period>? PeriodsWithActuals { get; init; }

    /// <summary>The locales that usually sell and have no rows in some periods, the largest loss first.</summary>
    public IReadOnlyList<Silence> Silences { get; init; } = [];
}

/// <summary>A locale, by its index, with the last period in which it has no rows, and the number of such periods.</summary>
internal sealed record Silence(int Locale, Period Last, int Periods);
