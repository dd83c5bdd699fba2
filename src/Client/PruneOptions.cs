using GotEval.Contracts;

namespace GotEval.Client;

/// <summary>Which runs to remove. With both rules, a run goes only if both say so.</summary>
/// <remarks>Unfinished runs always stay, and so does each scorecard's run for the latest date.</remarks>
public sealed record PruneOptions
{
    /// <summary>Removes a run once this many completed runs are newer, so that failed runs never displace results.</summary>
    public int? KeepLast { get; init; }

    /// <summary>Removes a run that was submitted longer ago than this.</summary>
    public TimeSpan? OlderThan { get; init; }

    /// <summary>
    /// Removes from all scorecards the periods that ended longer ago than this. A period that is no date goes by when it was scored.
    /// </summary>
    public TimeSpan? ScoresOlderThan { get; init; }

    /// <summary>Reports what would be removed, and changes nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>Called each time pruning gives way to a submission.</summary>
    internal Action? Waiting { get; init; }
}

/// <summary>What pruning removed, or would remove in a dry run.</summary>
/// <param name="Removed">The runs, newest first.</param>
/// <param name="Kept">The runs that stay, newest first.</param>
/// <param name="Blobs">The number of blobs and leftover files.</param>
/// <param name="Bytes">Their size.</param>
public sealed record PruneResult(IReadOnlyList<RunInfo> Removed, IReadOnlyList<RunInfo> Kept, long Blobs, long Bytes)
{
    /// <summary>The periods whose scores went, for each scorecard that lost some.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Period>> Periods { get; init; } = new Dictionary<string, IReadOnlyList<Period>>();
}
