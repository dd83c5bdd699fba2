using GotEval.Input.Sources;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats;

/// <summary>One source, open as a table.</summary>
internal sealed class OpenFile : IDisposable
{
    private readonly SourceBytes _bytes;
    private readonly Table _stored;

    public OpenFile(InputSource source, FileReading file, ReadContext context, CancellationToken cancellation)
    {
        _bytes = new SourceBytes(source, file, context.Shared.Contains(source), cancellation);
        try
        {
            CanReopen = source.CanReopen && (source.FullPath is null || _bytes.CanSeek);
            _stored = TableFormats.Open(_bytes, file, context);
            Table = PartitionedTable.Wrap(_stored, context.Columns);
        }
        catch
        {
            _bytes.Dispose();
            throw;
        }
    }

    public Table Table { get; }

    public bool CanReopen { get; }

    /// <inheritdoc cref="SourceBytes.Sha256"/>
    public string? Sha256 => _bytes.Sha256;

    public void Dispose()
    {
        _stored.Dispose();
        _bytes.Dispose();
    }
}
