using System.Runtime.InteropServices;
using GotEval.Contracts;

namespace GotEval.Storage;

/// <summary>The little-endian pieces that the binary formats share.</summary>
internal static class BinaryIO
{
    public static ReadOnlyMemory<byte> Written(this MemoryStream stream) => stream.GetBuffer().AsMemory(0, (int)stream.Length);

    public static BinaryReader ToReader(this ReadOnlyMemory<byte> payload) => new(MemoryMarshal.TryGetArray(payload, out var bytes)
        ? new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
        : new MemoryStream(payload.ToArray(), writable: false));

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

/// <summary>Writes each distinct label once per blob, and an index from then on.</summary>
internal sealed class LabelWriter(BinaryWriter writer)
{
    private readonly Dictionary<string, int> _seen = [];

    public void Write(string label)
    {
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(_seen, label, out var known);
        index = known ? index : _seen.Count - 1;
        writer.Write7BitEncodedInt(index);
        if (!known)
        {
            writer.Write(label);
        }
    }

    public void Write(Series series)
    {
        Write(series.Model);
        Write(series.Horizon);
    }
}

/// <summary>Reads what <see cref="LabelWriter"/> wrote.</summary>
internal sealed class LabelReader(BinaryReader reader)
{
    private readonly List<string> _seen = [];

    public string Read()
    {
        var index = reader.Read7BitEncodedInt();
        if (index == _seen.Count)
        {
            _seen.Add(reader.ReadString());
        }

        return _seen[index];
    }

    public Series ReadSeries() => new(Read(), Read());
}
