using System.Buffers;
using System.IO.Pipelines;
using System.Text.Json;
using GotEval.Contracts;

namespace GotEval.Storage.Formats;

/// <summary>A record stored as framed JSON.</summary>
internal sealed class JsonFormat<T>(string kind, int version)
    where T : class
{
    private readonly Frame _frame = new(kind, version);

    /// <summary>A summary of many models is tens of megabytes. A pipe takes it in pieces, where one buffer would double until it fits.</summary>
    public ReadOnlyMemory<byte> Write(T record)
    {
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 0, minimumSegmentSize: 16 * 1024));
        using (var stream = pipe.Writer.AsStream())
        {
            JsonSerializer.Serialize(stream, record, Json.Options);
        }

        pipe.Reader.TryRead(out var written);
        var blob = Framed(written.Buffer);
        pipe.Reader.Complete();
        return blob;
    }

    /// <summary>Writes one object with the fields of both. <see cref="Read"/> passes over the extra ones.</summary>
    public ReadOnlyMemory<byte> Write<TExtra>(T record, TExtra extra)
    {
        var own = JsonSerializer.SerializeToUtf8Bytes(record, Json.Options).AsSpan(..^1);
        var more = JsonSerializer.SerializeToUtf8Bytes(extra, Json.Options).AsSpan(1..);
        return Framed(new((byte[])[.. own, .. own.Length > 1 ? ","u8 : [], .. more]));
    }

    public T Read(string name, ReadOnlyMemory<byte> blob) => ReadAs<T>(name, blob);

    public TPart ReadAs<TPart>(string name, ReadOnlyMemory<byte> blob) =>
        _frame.Read(name, blob, reader => JsonSerializer.Deserialize<TPart>(reader.Rest, Json.Options))
        ?? throw new DamagedBlobException(name, "is empty");

    private ReadOnlyMemory<byte> Framed(ReadOnlySequence<byte> json)
    {
        var writer = Frame.Begin(checked((int)json.Length));
        foreach (var piece in json)
        {
            writer.Values(piece.Span);
        }

        return _frame.End(writer).Written;
    }
}
