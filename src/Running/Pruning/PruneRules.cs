using GotEval.Contracts;

namespace GotEval.Running.Pruning;

/// <summary>Which runs to remove. With both rules, a run goes only if both say so.</summary>
/// <param name="KeepLast">Removes a run once this many completed runs are newer.</param>
/// <param name="OlderThan">Removes a run that was submitted longer ago than this.</param>
/// <param name="DryRun">Changes nothing.</param>
/// <param name="Waiting">Called each time pruning gives way to a submission.</param>
internal sealed record PruneRules(int? KeepLast, TimeSpan? OlderThan, bool DryRun, Action? Waiting)
{
    /// <exception cref="BadInputException">There is no rule, or one is out of range.</exception>
    public void Validate()
    {
        if (KeepLast is null && OlderThan is null)
        {
            throw new BadInputException(
                "Say which runs to remove, with --keep-last N or --older-than AGE. Add --dry-run to see the effect first."
            );
        }

        if (KeepLast < 0 || OlderThan < TimeSpan.Zero)
        {
            throw new BadInputException("--keep-last and --older-than cannot be negative. Give zero or more.");
        }
    }
}

/// <summary>The runs that went and those that stay, both newest first, and the number and size of the blobs removed.</summary>
internal sealed record Pruned(IReadOnlyList<RunInfo> Removed, IReadOnlyList<RunInfo> Kept, long Blobs, long Bytes);
