using System.Runtime.InteropServices;

namespace GotEval.Storage.Formats;

/// <summary>The little-endian pieces that the binary formats share.</summary>
internal static class BinaryIO
{
    public static ReadOnlyMemory<byte> Written(this MemoryStream stream) => stream.GetBuffer().AsMemory(0, (int)stream.Length);

    public static BinaryReader ToReader(this ReadOnlyMemory<byte> payload) =>
        new(
            MemoryMarshal.TryGetArray(payload, out var bytes)
                ? new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
                : new MemoryStream(payload.ToArray(), writable: false)
        );

    public static void WriteAll<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(values));

    public static T[] ReadAll<T>(this BinaryReader reader, int count)
        where T : unmanaged
    {
        var values = GC.AllocateUninitializedArray<T>(count);
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
