using System.Collections.Concurrent;

namespace GotEval.Input.Exchange;

/// <summary>The batches that a submitter read itself: in memory while they are few, and then in a temporary file.</summary>
/// <param name="shared">Where silos keep theirs, if any take part.</param>
/// <param name="mostInMemory">The bytes that may stay in memory.</param>
internal sealed class OwnBatches(IBatchStore? shared, long mostInMemory) : IBatchStore, IDisposable
{
    private readonly ConcurrentDictionary<string, Kept> _kept = [];
    private readonly Lock _gate = new();
    private FileStream? _file;
    private long _inMemory;
    private long _inFile;

    public Task WriteAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            _inMemory += content.Length;
            _kept[name] = _inMemory <= mostInMemory ? new(content.ToArray(), 0, content.Length) : Spill(content.Span);
        }

        return Task.CompletedTask;
    }

    public Task<ReadOnlyMemory<byte>> ReadAsync(string name, int offset, int length, CancellationToken cancellationToken) =>
        _kept.TryGetValue(name, out var kept)
            ? Task.FromResult(Read(kept, offset, length))
            : shared!.ReadAsync(name, offset, length, cancellationToken);

    /// <summary>Copies them to where silos can gather them.</summary>
    public async Task ShareAsync(CancellationToken cancellationToken)
    {
        foreach (var (name, kept) in _kept)
        {
            await shared!.WriteAsync(name, Read(kept, 0, kept.Length), cancellationToken).ConfigureAwait(false);
        }
    }

    public void Dispose() => _file?.Dispose();

    private ReadOnlyMemory<byte> Read(Kept kept, int offset, int length)
    {
        if (kept.Bytes is not null)
        {
            return kept.Bytes.AsMemory(offset, length);
        }

        var bytes = GC.AllocateUninitializedArray<byte>(length);
        lock (_gate)
        {
            _file!.Position = kept.Offset + offset;
            _file.ReadExactly(bytes);
        }

        return bytes;
    }

    private Kept Spill(ReadOnlySpan<byte> content)
    {
        try
        {
            _file ??= TemporaryFile.Create();
            RandomAccess.Write(_file.SafeFileHandle, content, _inFile);
            _inFile += content.Length;
            return new(null, _inFile - content.Length, content.Length);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Large input is sorted in {Path.GetTempPath()}, which failed: "
                    + $"{e.Message} Make room there, or point TMPDIR (TMP on Windows) at another folder.",
                e
            );
        }
    }

    private sealed record Kept(byte[]? Bytes, long Offset, int Length);
}
