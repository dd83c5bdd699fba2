using System.Text.Json;
using GotEval.Contracts;

namespace GotEval.Storage.Formats;

/// <summary>A record stored as framed JSON.</summary>
internal sealed class JsonFormat<T>(string kind, int version)
    where T : class
{
    private readonly Frame _frame = new(kind, version);

    public ReadOnlyMemory<byte> Write(T record) => Framed(JsonSerializer.SerializeToUtf8Bytes(record, Json.Options));

    /// <summary>Writes one object with the fields of both. <see cref="Read"/> passes over the extra ones.</summary>
    public ReadOnlyMemory<byte> Write<TExtra>(T record, TExtra extra)
    {
        var own = JsonSerializer.SerializeToUtf8Bytes(record, Json.Options).AsSpan(..^1);
        var more = JsonSerializer.SerializeToUtf8Bytes(extra, Json.Options).AsSpan(1..);
        return Framed([.. own, .. own.Length > 1 ? ","u8 : [], .. more]);
    }

    public T Read(string name, ReadOnlyMemory<byte> blob) => ReadAs<T>(name, blob);

    public TPart ReadAs<TPart>(string name, ReadOnlyMemory<byte> blob) =>
        _frame.Read(name, blob, reader => JsonSerializer.Deserialize<TPart>(reader.Rest, Json.Options))
        ?? throw new DamagedBlobException(name, "is empty");

    private ReadOnlyMemory<byte> Framed(byte[] json)
    {
        var writer = Frame.Begin(json.Length);
        writer.Values<byte>(json);
        return _frame.End(writer).Written;
    }
}
