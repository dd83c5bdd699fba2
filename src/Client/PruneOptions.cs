using GotEval.Contracts;

namespace GotEval.Client;

/// <summary>Which runs to remove. With both rules, a run goes only if both say so.</summary>
/// <remarks>Unfinished runs always stay, and so does the newest completed run of each schedule.</remarks>
public sealed record PruneOptions
{
    /// <summary>Removes a run once this many completed runs are newer, so that failed runs never displace results.</summary>
    public int? KeepLast { get; init; }

    /// <summary>Removes a run that was submitted longer ago than this.</summary>
    public TimeSpan? OlderThan { get; init; }

    /// <summary>Reports what would be removed, and changes nothing.</summary>
    public bool DryRun { get; init; }

    /// <summary>Called each time pruning gives way to a submission.</summary>
    internal Action? Waiting { get; init; }

    /// <exception cref="BadInputException">There is no rule, or one is out of range.</exception>
    internal void Validate()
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

/// <summary>What pruning removed, or would remove in a dry run.</summary>
/// <param name="Removed">The runs, newest first.</param>
/// <param name="Kept">The runs that stay, newest first.</param>
/// <param name="Blobs">The number of blobs and leftover files.</param>
/// <param name="Bytes">Their size.</param>
public sealed record PruneResult(IReadOnlyList<RunInfo> Removed, IReadOnlyList<RunInfo> Kept, long Blobs, long Bytes);
