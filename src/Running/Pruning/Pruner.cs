using System.Text.RegularExpressions;
using GotEval.Running.Runs;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Pruning;

/// <summary>Removes expired runs, and then every blob that no remaining run needs.</summary>
/// <remarks>Stopping at any point leaves every visible run whole.</remarks>
internal sealed partial class Pruner(Backend backend, PruneRules options, TimeProvider time)
{
    private const int BatchSize = 128;

    /// <summary>A blob goes before those that it names.</summary>
    private static readonly string[] Order =
    [
        Layout.Requests,
        Layout.Runs,
        Layout.Active,
        Layout.Summaries,
        Layout.Manifests,
        Layout.Sheets,
        Layout.Scores,
        Layout.Sources,
        Layout.Corrections,
        Layout.Results,
        Layout.Inputs,
        Layout.Costs,
        Layout.Products,
        Layout.Exchange,
    ];

    private static readonly TimeSpan AbandonedAfter = TimeSpan.FromHours(1);

    private readonly IBlobStore _blobs = backend.Blobs;
    private readonly List<long> _removedSizes = [];

    public async Task<Pruned> RunAsync(CancellationToken cancellationToken)
    {
        options.Validate();
        var runs = await new RunCatalog(_blobs, time)
            .ListAsync(before: null, cancellationToken)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        var scores = new ScoreRetention(backend, options, time);
        var latest = await scores.ApplyAsync(runs, cancellationToken).ConfigureAwait(false);

        // A run whose record cannot be read has no time of submission. It counts as kept, and so stops the pruning with its reason.
        var expired = Retention.Expired(runs.FindAll(run => run.Created != default), latest, options, time.GetUtcNow()).ToList();
        var needed = new NeededBlobs(_blobs, backend.Measures, expired.Select(run => run.Id).ToHashSet(), scores);
        await needed.RefreshAsync(cancellationToken).ConfigureAwait(false);

        var batches = new Queue<BlobEntry[]>();
        foreach (var prefix in Order)
        {
            var unneeded = ListOwn(prefix, cancellationToken)
                .Where(async (blob, token) => !await needed.ContainsAsync(blob.Name, token).ConfigureAwait(false));
            await foreach (var batch in unneeded.Chunk(BatchSize).ConfigureAwait(false))
            {
                batches.Enqueue(batch);
            }
        }

        await RemoveLeftoversAsync(cancellationToken).ConfigureAwait(false);
        if (options.DryRun)
        {
            _removedSizes.AddRange(batches.SelectMany(batch => batch).Select(blob => blob.Length));
        }
        else
        {
            _removedSizes.AddRange(
                await new Sweeper(_blobs, needed, options.Waiting).SweepAsync(batches, cancellationToken).ConfigureAwait(false)
            );
        }

        return new Pruned(
            expired,
            [.. runs.ExceptBy(expired.Select(run => run.Id), run => run.Id)],
            _removedSizes.Count,
            _removedSizes.Sum()
        )
        {
            Periods = scores.Removed,
        };
    }

    /// <summary>A hash, a run id or both. A folder store may share its folder with a user's own <c>results</c> or <c>inputs</c>.</summary>
    [GeneratedRegex(
        @"^((prune-|submit-|watch-)?[0-9a-f]{32}|[0-9a-f]{32}-(file|own|piece|lot)-[0-9a-z-]+|([0-9a-f]{32}-)?[0-9]{8}-[0-9]{6}-[0-9a-f]{8})\z"
    )]
    private static partial Regex OwnName();

    private static bool IsAbandoned(DateTimeOffset modified) => TimeProvider.System.GetUtcNow() - modified > AbandonedAfter;

    private IAsyncEnumerable<BlobEntry> ListOwn(string prefix, CancellationToken cancellationToken) =>
        _blobs.ListAsync(prefix, cancellationToken).Where(blob => OwnName().IsMatch(blob.Name.AsSpan(prefix.Length)));

    /// <summary>What killed processes leave. It comes first, since it needs no lease and so no room on a full disk.</summary>
    private async Task RemoveLeftoversAsync(CancellationToken cancellationToken)
    {
        var temporary =
            _blobs is FolderBlobStore folder && Directory.Exists(folder.TemporaryFolder)
                ? new DirectoryInfo(folder.TemporaryFolder).GetFiles()
                : [];
        foreach (var file in temporary.Where(file => OwnName().IsMatch(file.Name) && file.Exists && IsAbandoned(file.LastWriteTimeUtc)))
        {
            _removedSizes.Add(file.Length);
            if (!options.DryRun)
            {
                file.Delete();
            }
        }

        foreach (var prefix in options.DryRun ? [] : new[] { Layout.Leases, Layout.Turns, Layout.Servers, Layout.Attempts })
        {
            await foreach (var mark in ListOwn(prefix, cancellationToken).Where(mark => IsAbandoned(mark.Modified)).ConfigureAwait(false))
            {
                await (
                    prefix == Layout.Leases
                        ? Lease.TryBreakAsync(_blobs, mark, cancellationToken)
                        : _blobs.DeleteVersionAsync(mark.Name, mark.Version, cancellationToken)
                ).ConfigureAwait(false);
            }
        }
    }
}
