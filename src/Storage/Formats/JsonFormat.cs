using System.Text.Json;
using GotEval.Contracts;

namespace GotEval.Storage.Formats;

/// <summary>A record stored as framed JSON.</summary>
internal sealed class JsonFormat<T>(string kind, int version)
    where T : class
{
    private readonly Frame _frame = new(kind, version);

    public ReadOnlyMemory<byte> Write(T record)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(record, Json.Options);
        var writer = Frame.Begin(json.Length);
        writer.Values<byte>(json);
        return _frame.End(writer).Written;
    }

    public T Read(string name, ReadOnlyMemory<byte> blob) =>
        JsonSerializer.Deserialize<T>(_frame.Open(name, blob).Span, Json.Options) ?? throw new DamagedBlobException(name, "is empty");
}
