using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Storage;

/// <summary>The immutable blobs that runs share: geographies, product tables, shard inputs and shard results.</summary>
/// <remarks>A read throws <see cref="DamagedBlobException"/> when its blob is missing or damaged.</remarks>
internal sealed class ShardStore(IBlobStore blobs)
{
    /// <summary>Enough for the table of a usual shard in one request.</summary>
    private const int TableReadAhead = 256 * 1024;

    private static readonly JsonFormat<ProductTable> ProductFormat = new("products", 1);

    public Task<string> WriteProductsAsync(ProductTable table, CancellationToken cancellationToken) =>
        WriteByHashAsync(Layout.Products, ProductFormat.Write(table), cancellationToken);

    /// <returns>Null for a run that names no product table.</returns>
    public async Task<ProductTable?> ReadProductsAsync(string? name, CancellationToken cancellationToken) =>
        name is null ? null : ProductFormat.Read(name, await ReadWholeAsync(name, cancellationToken).ConfigureAwait(false));

    public Task<string> WriteGeographyAsync(Geography geography, CancellationToken cancellationToken) =>
        WriteByHashAsync(Layout.Costs, GeographyFormat.Write(geography), cancellationToken);

    public async Task<Geography> ReadGeographyAsync(string name, CancellationToken cancellationToken) =>
        GeographyFormat.Read(name, await ReadWholeAsync(name, cancellationToken).ConfigureAwait(false));

    public Task<string> WriteDemandAsync(DemandShard shard, CancellationToken cancellationToken) =>
        WriteByHashAsync(Layout.Inputs, DemandFormat.Write(shard), cancellationToken);

    /// <summary>A shard's input in its stored form, and the name that follows from that.</summary>
    public static (string Name, ReadOnlyMemory<byte> Content) Pack(DemandShard shard)
    {
        var content = DemandFormat.Write(shard);
        return (Layout.Inputs + BlobName.HashOf(content.Span), content);
    }

    public Task WritePackedAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellationToken) =>
        blobs.WriteAsync(name, content, WriteCondition.None, cancellationToken);

    public async Task<DemandShard> ReadDemandAsync(string name, CancellationToken cancellationToken) =>
        DemandFormat.Read(name, await ReadWholeAsync(name, cancellationToken).ConfigureAwait(false));

    public Task<bool> WriteResultAsync(
        string name,
        ResultOrigin origin,
        ShardResult result,
        WriteCondition condition,
        CancellationToken cancellationToken
    ) => blobs.WriteAsync(name, ResultFormat.Write(origin, result), condition, cancellationToken);

    /// <summary>Checks a result's table without decoding it.</summary>
    /// <returns>Null when there is no such result.</returns>
    public async Task<ResultOrigin?> FindResultAsync(string name, CancellationToken cancellationToken) =>
        await ReadTableBytesAsync(name, cancellationToken).ConfigureAwait(false) is { } table ? ResultFormat.ReadOrigin(name, table) : null;

    /// <summary>A result's scores, without its plans.</summary>
    public async Task<StoredTable> ReadTableAsync(string name, CancellationToken cancellationToken) =>
        ResultFormat.ReadTable(
            name,
            await ReadTableBytesAsync(name, cancellationToken).ConfigureAwait(false) ?? throw DamagedBlobException.Missing(name)
        );

    /// <summary>A result's scores and plans.</summary>
    public async Task<StoredResult> ReadResultAsync(string name, CancellationToken cancellationToken) =>
        ResultFormat.ReadAll(name, await ReadWholeAsync(name, cancellationToken).ConfigureAwait(false));

    /// <summary>One cell's plan in its stored form.</summary>
    public async Task<ReadOnlyMemory<byte>> ReadPlanAsync(StoredTable table, int cell, CancellationToken cancellationToken) =>
        table.Plans[cell] is { Length: > 0 } place
            ? table.PlanAtStartOf(
                await blobs.ReadRangeAsync(table.Name, place.Offset, place.Length, cancellationToken).ConfigureAwait(false) ?? default,
                cell
            )
            : default;

    private async Task<string> WriteByHashAsync(string prefix, ReadOnlyMemory<byte> content, CancellationToken cancellationToken)
    {
        // Written even if it exists: that costs no more requests than asking, and it mends a damaged copy.
        var name = prefix + BlobName.HashOf(content.Span);
        await blobs.WriteAsync(name, content, WriteCondition.None, cancellationToken).ConfigureAwait(false);
        return name;
    }

    private async Task<ReadOnlyMemory<byte>> ReadWholeAsync(string name, CancellationToken cancellationToken) =>
        (await blobs.ReadAsync(name, cancellationToken).ConfigureAwait(false) ?? throw DamagedBlobException.Missing(name)).Content;

    private async Task<ReadOnlyMemory<byte>?> ReadTableBytesAsync(string name, CancellationToken cancellationToken)
    {
        var start = await blobs.ReadRangeAsync(name, 0, TableReadAhead, cancellationToken).ConfigureAwait(false);
        return start is { } bytes && ResultFormat.Frame.LengthOf(name, bytes.Span) is var length && length > bytes.Length
            ? await blobs.ReadRangeAsync(name, 0, length, cancellationToken).ConfigureAwait(false)
            : start;
    }
}
