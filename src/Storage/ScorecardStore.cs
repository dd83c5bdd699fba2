using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Storage;

/// <summary>Each scorecard's record, changed under its ETag, and the immutable blobs that it names.</summary>
/// <remarks>
/// Those blobs carry the id of the run that wrote them. A prune spares all of an unfinished run's, so no lease is needed between
/// writing them and naming them in the record.
/// </remarks>
internal sealed class ScorecardStore(IBlobStore blobs)
{
    private static readonly JsonFormat<PeriodSheet> SheetFormat = new("sheet", 1);
    private static readonly JsonFormat<GroupSheet> GroupFormat = new("groups", 1);
    private static readonly JsonFormat<LayerList> LayerFormat = new("layers", 1);
    private static readonly JsonFormat<FileIndex> IndexFormat = new("files", 1);
    private static readonly JsonFormat<NightReading> ReadingFormat = new("reading", 1);

    /// <summary>Stands in a blob for the arrival that its entry has.</summary>
    private static readonly RunId NoArrival = RunId.At(default, 0);

    private readonly GuardedRecords<StoredScorecard> _records = new(blobs, new JsonFormat<StoredScorecard>("scorecard", 2));

    /// <summary>The run that wrote one of a scorecard's blobs.</summary>
    public static RunId? WriterOf(string blob) => RunId.TryParse(blob[(blob.IndexOf('-') + 1)..], out var run) ? run : null;

    /// <summary>Each scorecard's name, and when its record was last written.</summary>
    public IAsyncEnumerable<(string Name, DateTimeOffset Modified)> ListAsync(CancellationToken cancellationToken) =>
        blobs
            .ListAsync(Layout.Scorecards, cancellationToken)
            .Select(entry => (Name: BlobName.Unescape(entry.Name[Layout.Scorecards.Length..]), entry))
            .Where(found => NameOf(found.Name) == found.entry.Name)
            .Select(found => (found.Name, found.entry.Modified));

    public Task<StoredScorecard?> FindAsync(string name, CancellationToken cancellationToken) =>
        _records.FindAsync(NameOf(name), cancellationToken);

    /// <inheritdoc cref="GuardedRecords{T}.UpdateAsync"/>
    public Task<StoredScorecard?> UpdateAsync(
        string name,
        Func<StoredScorecard?, Task<StoredScorecard?>> change,
        CancellationToken cancellationToken
    ) => _records.UpdateAsync(NameOf(name), change, cancellationToken);

    public Task<PeriodSheet> ReadSheetAsync(string name, CancellationToken cancellationToken) =>
        ReadAsync(name, SheetFormat.Read, cancellationToken);

    public Task<GroupSheet> ReadGroupsAsync(string name, CancellationToken cancellationToken) =>
        ReadAsync(name, GroupFormat.Read, cancellationToken);

    public Task<ScorePart> ReadPartAsync(string name, CancellationToken cancellationToken) =>
        ReadAsync(name, ScorePartFormat.Read, cancellationToken);

    public Task<LedgerRow[]> ReadLedgerAsync(string name, CancellationToken cancellationToken) =>
        ReadAsync(name, CorrectionFormat.ReadLedger, cancellationToken);

    public Task<RunAmendments> ReadAmendmentsAsync(string? name, CancellationToken cancellationToken) =>
        name is null ? Task.FromResult(RunAmendments.None) : ReadAsync(name, CorrectionFormat.ReadAmendments, cancellationToken);

    public async Task<List<Layer>> ReadLayersAsync(SourceEntry entry, CancellationToken cancellationToken)
    {
        var layers = (await ReadAsync(entry.Blob, LayerFormat.Read, cancellationToken).ConfigureAwait(false)).Layers;
        return [.. layers.Select(layer => layer.Arrival == NoArrival ? layer with { Arrival = entry.Newest } : layer)];
    }

    public Task<FileIndex> ReadIndexAsync(string? name, CancellationToken cancellationToken) =>
        name is null ? Task.FromResult(new FileIndex()) : ReadAsync(name, IndexFormat.Read, cancellationToken);

    public Task<NightReading> ReadReadingAsync(string name, CancellationToken cancellationToken) =>
        ReadAsync(name, ReadingFormat.Read, cancellationToken);

    /// <summary>Writes nothing if the period's earlier blob will do.</summary>
    public async Task<SourceEntry> WriteAsync(
        Period period,
        IReadOnlyList<Layer> layers,
        SourceEntry? earlier,
        RunId writer,
        CancellationToken cancellationToken
    )
    {
        var newest = layers[^1].Arrival;
        var content = LayerFormat.Write(
            new([.. layers.Select(layer => layer.Arrival == newest ? layer with { Arrival = NoArrival } : layer)])
        );
        return earlier?.Blob.StartsWith(Layout.Sources + BlobName.HashOf(content.Span), StringComparison.Ordinal) == true
            ? earlier with
            {
                Newest = newest,
            }
            : new(period, await WriteAsync(Layout.Sources, content, $"-{writer}", cancellationToken).ConfigureAwait(false), newest);
    }

    public Task<string> WriteAsync(FileIndex index, RunId writer, CancellationToken cancellationToken) =>
        WriteAsync(Layout.Sources, IndexFormat.Write(index), $"-{writer}", cancellationToken);

    /// <summary>It belongs to a run, as its amendments do.</summary>
    public Task<string> WriteAsync(NightReading reading, CancellationToken cancellationToken) =>
        WriteAsync(Layout.Sources, ReadingFormat.Write(reading), "", cancellationToken);

    public Task<string> WriteAsync(PeriodSheet sheet, RunId writer, CancellationToken cancellationToken) =>
        WriteAsync(Layout.Sheets, SheetFormat.Write(sheet), $"-{writer}", cancellationToken);

    public Task<string> WriteAsync(GroupSheet groups, RunId writer, CancellationToken cancellationToken) =>
        WriteAsync(Layout.Sheets, GroupFormat.Write(groups), $"-{writer}", cancellationToken);

    public Task<string> WriteAsync(ScorePart part, RunId writer, CancellationToken cancellationToken) =>
        WriteAsync(Layout.Scores, ScorePartFormat.Write(part), $"-{writer}", cancellationToken);

    public Task<string> WriteAsync(IReadOnlyList<LedgerRow> ledger, RunId writer, CancellationToken cancellationToken) =>
        WriteAsync(Layout.Corrections, CorrectionFormat.Write(ledger), $"-{writer}", cancellationToken);

    public Task<string> WriteAsync(RunAmendments amendments, RunId writer, CancellationToken cancellationToken) =>
        WriteAsync(Layout.Corrections, CorrectionFormat.Write(amendments), $"-{writer}", cancellationToken);

    /// <summary>These belong to a run, and are written under its submission's lease as its input is.</summary>
    public Task<string> WriteAsync(RunAmendments amendments, CancellationToken cancellationToken) =>
        WriteAsync(Layout.Corrections, CorrectionFormat.Write(amendments), "", cancellationToken);

    private static string NameOf(string scorecard) => Layout.Scorecards + BlobName.Escape(scorecard);

    private async Task<string> WriteAsync(string prefix, ReadOnlyMemory<byte> content, string suffix, CancellationToken cancellationToken)
    {
        var name = prefix + BlobName.HashOf(content.Span) + suffix;
        await blobs.WriteAsync(name, content, WriteCondition.None, cancellationToken).ConfigureAwait(false);
        return name;
    }

    private async Task<T> ReadAsync<T>(string name, Func<string, ReadOnlyMemory<byte>, T> read, CancellationToken cancellationToken) =>
        read(
            name,
            (await blobs.ReadAsync(name, cancellationToken).ConfigureAwait(false) ?? throw DamagedBlobException.Missing(name)).Content
        );
}
