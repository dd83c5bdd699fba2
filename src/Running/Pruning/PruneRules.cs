using GotEval.Contracts;

namespace GotEval.Running.Pruning;

/// <summary>Which runs to remove. With both rules, a run goes only if both say so.</summary>
/// <param name="KeepLast">Removes a run once this many completed runs are newer.</param>
/// <param name="OlderThan">Removes a run that was submitted longer ago than this.</param>
/// <param name="DryRun">Changes nothing.</param>
/// <param name="Waiting">Called each time pruning gives way to a submission.</param>
internal sealed record PruneRules(int? KeepLast, TimeSpan? OlderThan, bool DryRun, Action? Waiting)
{
    /// <summary>Removes from all scorecards the periods that ended longer ago than this.</summary>
    public TimeSpan? ScoresOlderThan { get; init; }

    public bool RemovesRuns => KeepLast is not null || OlderThan is not null;

    /// <exception cref="BadInputException">There is no rule, or one is out of range.</exception>
    public void Validate()
    {
        if (!RemovesRuns && ScoresOlderThan is null)
        {
            throw new BadInputException(
                "Say which runs to remove, with --keep-last N or --older-than AGE, or which scores, with --scores-older-than AGE. "
                    + "Add --dry-run to see the effect first."
            );
        }

        if (KeepLast < 0 || OlderThan < TimeSpan.Zero || ScoresOlderThan < TimeSpan.Zero)
        {
            throw new BadInputException("--keep-last, --older-than and --scores-older-than cannot be negative. Give zero or more.");
        }
    }
}

/// <summary>The runs that went and those that stay, both newest first, and the number and size of the blobs removed.</summary>
internal sealed record Pruned(IReadOnlyList<RunInfo> Removed, IReadOnlyList<RunInfo> Kept, long Blobs, long Bytes)
{
    /// <summary>The periods whose scores went, by scorecard.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<Period>> Periods { get; init; }
}
