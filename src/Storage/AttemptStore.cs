using GotEval.Contracts;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Storage;

/// <summary>What earlier tries at a shard have left for the next. A shard that is solved at the first try has no such blob.</summary>
/// <remarks>Losing one costs only work, so it is written without a condition, and a damaged one counts as none.</remarks>
internal sealed class AttemptStore(IBlobStore blobs)
{
    private static readonly JsonFormat<Attempts> Format = new("attempts", 1);

    /// <param name="result">The name under which runs share the shard's result.</param>
    /// <param name="cancellationToken">Stops the read.</param>
    public async Task<Attempts?> FindAsync(string result, CancellationToken cancellationToken)
    {
        try
        {
            return await blobs.ReadAsync(NameOf(result), cancellationToken).ConfigureAwait(false) is { } blob
                ? Format.Read(NameOf(result), blob.Content)
                : null;
        }
        catch (DamagedBlobException)
        {
            return null;
        }
    }

    public Task WriteAsync(string result, Attempts attempts, CancellationToken cancellationToken) =>
        attempts is { Fatal: [], Underway: null, Partial: null }
            ? blobs.DeleteAsync(NameOf(result), cancellationToken)
            : blobs.WriteAsync(NameOf(result), Format.Write(attempts), WriteCondition.None, cancellationToken);

    private static string NameOf(string result) => Layout.Attempts + result[Layout.Results.Length..];
}

/// <summary>The tries at one shard.</summary>
internal sealed record Attempts
{
    /// <summary>For each silo that died on it, the cells that it was solving.</summary>
    public CellRange[] Fatal { get; init; } = [];

    /// <summary>Whether silos died on it in an earlier run.</summary>
    public bool WasFatal { get; init; }

    /// <summary>The step that a silo has begun, and not ended.</summary>
    public Underway? Underway { get; init; }

    /// <summary>The run that has finished with the shard. Another run gives the fatal cells a new chance.</summary>
    public RunId? SettledBy { get; init; }

    /// <summary>That run's own result, which has failed cells or adopted ones.</summary>
    public string? Partial { get; init; }

    /// <summary>Whether it has cells that an earlier release solved, which other runs must not take over.</summary>
    public bool HasAdopted { get; init; }
}

/// <summary>Consecutive cells of a shard. An empty range stands for the work before any cell is solved.</summary>
internal readonly record struct CellRange(int First, int Count);

internal sealed record Underway(string Silo, CellRange Cells);
