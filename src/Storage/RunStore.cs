using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Storage;

/// <summary>The blobs that belong to one run: its record, its manifest, its summary, and a mark while it is unfinished.</summary>
internal sealed class RunStore(IBlobStore blobs)
{
    private static readonly JsonFormat<RunInfo> RecordFormat = new("run", 2);
    private static readonly JsonFormat<RunManifest> ManifestFormat = new("manifest", 2);
    private static readonly JsonFormat<RunSummary> SummaryFormat = new("summary", 2);

    /// <summary>Makes a run visible, by the last of three writes. An existing run of that id is left as it is.</summary>
    public async Task CreateAsync(RunInfo run, RunManifest manifest, CancellationToken cancellationToken)
    {
        await WriteManifestAsync(run.Id, manifest, cancellationToken).ConfigureAwait(false);
        await MakeVisibleAsync(run, cancellationToken).ConfigureAwait(false);
    }

    public Task WriteManifestAsync(RunId id, RunManifest manifest, CancellationToken cancellationToken) =>
        blobs.WriteAsync(Layout.Manifests + id, ManifestFormat.Write(manifest), WriteCondition.IfAbsent, cancellationToken);

    /// <summary>Writes the record of a run whose manifest is stored.</summary>
    public async Task MakeVisibleAsync(RunInfo run, CancellationToken cancellationToken)
    {
        if (!run.HasEnded)
        {
            await MarkActiveAsync(run.Id, cancellationToken).ConfigureAwait(false);
        }

        await blobs
            .WriteAsync(Layout.Runs + run.Id, RecordFormat.Write(run), WriteCondition.IfAbsent, cancellationToken)
            .ConfigureAwait(false);
    }

    public async Task<RunInfo?> FindAsync(RunId id, CancellationToken cancellationToken) =>
        await blobs.ReadAsync(Layout.Runs + id, cancellationToken).ConfigureAwait(false) is { } blob
            ? RecordFormat.Read(Layout.Runs + id, blob.Content)
            : null;

    /// <summary>Changes a run that has not ended, under its ETag. An ended run stays as it is, whoever else was driving it.</summary>
    /// <remarks>A lost reply makes it apply the change again, so a change must set values, and never add to them.</remarks>
    /// <returns>The run as it now stands.</returns>
    public async Task<RunInfo> UpdateAsync(RunId id, Func<RunInfo, RunInfo> change, CancellationToken cancellationToken)
    {
        var name = Layout.Runs + id;
        while (true)
        {
            var blob = await blobs.ReadAsync(name, cancellationToken).ConfigureAwait(false) ?? throw DamagedBlobException.Missing(name);
            var run = RecordFormat.Read(name, blob.Content);
            if (!run.HasEnded)
            {
                run = change(run);
                if (
                    !await blobs
                        .WriteAsync(name, RecordFormat.Write(run), WriteCondition.IfMatch(blob.ETag), cancellationToken)
                        .ConfigureAwait(false)
                )
                {
                    continue;
                }
            }

            if (run.HasEnded)
            {
                await blobs.DeleteAsync(Layout.Active + id, cancellationToken).ConfigureAwait(false);
            }

            return run;
        }
    }

    /// <inheritdoc cref="DriverLock"/>
    public DriverLock LockAsDriver(RunId id) => DriverLock.Take(blobs, id);

    /// <summary>Notes in an unfinished run's mark that a silo has taken it up.</summary>
    /// <returns>Whether one had done so before.</returns>
    public async Task<bool> TakeUpAsync(RunId id, CancellationToken cancellationToken)
    {
        var mark = await blobs.ReadAsync(Layout.Active + id, cancellationToken).ConfigureAwait(false);
        if (mark is { Content.IsEmpty: true })
        {
            await blobs
                .WriteAsync(Layout.Active + id, "\n"u8.ToArray(), WriteCondition.IfMatch(mark.ETag), cancellationToken)
                .ConfigureAwait(false);
        }

        return mark is { Content.IsEmpty: false };
    }

    /// <summary>All runs, oldest first.</summary>
    public IAsyncEnumerable<RunId> ListAsync(CancellationToken cancellationToken) => ListAsync(Layout.Runs, cancellationToken);

    /// <summary>The runs that may be unfinished, oldest first, without reading every record.</summary>
    public IAsyncEnumerable<RunId> ListActiveAsync(CancellationToken cancellationToken) => ListAsync(Layout.Active, cancellationToken);

    /// <summary>
    /// The records of the runs that have not ended, oldest first. No silo works on a run whose record is damaged, so it is left out.
    /// </summary>
    public async IAsyncEnumerable<RunInfo> ListUnfinishedAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await foreach (var id in ListActiveAsync(cancellationToken).ConfigureAwait(false))
        {
            RunInfo? run;
            try
            {
                run = await FindAsync(id, cancellationToken).ConfigureAwait(false);
            }
            catch (DamagedBlobException)
            {
                continue;
            }

            if (run is { HasEnded: false })
            {
                yield return run;
            }
        }
    }

    public Task<RunManifest> ReadManifestAsync(RunId id, CancellationToken cancellationToken) =>
        ReadAsync(Layout.Manifests + id, ManifestFormat, cancellationToken);

    public Task<RunSummary> ReadSummaryAsync(RunId id, CancellationToken cancellationToken) =>
        ReadAsync(Layout.Summaries + id, SummaryFormat, cancellationToken);

    public Task WriteSummaryAsync(RunId id, RunSummary summary, CancellationToken cancellationToken) =>
        blobs.WriteAsync(Layout.Summaries + id, SummaryFormat.Write(summary), WriteCondition.None, cancellationToken);

    private Task<bool> MarkActiveAsync(RunId id, CancellationToken cancellationToken) =>
        blobs.WriteAsync(Layout.Active + id, ReadOnlyMemory<byte>.Empty, WriteCondition.None, cancellationToken);

    private async Task<T> ReadAsync<T>(string name, JsonFormat<T> format, CancellationToken cancellationToken)
        where T : class =>
        format.Read(
            name,
            (await blobs.ReadAsync(name, cancellationToken).ConfigureAwait(false) ?? throw DamagedBlobException.Missing(name)).Content
        );

    private async IAsyncEnumerable<RunId> ListAsync(string prefix, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await foreach (var entry in blobs.ListAsync(prefix, cancellationToken).ConfigureAwait(false))
        {
            if (RunId.TryParse(entry.Name[prefix.Length..], out var id))
            {
                yield return id;
            }
        }
    }
}
