using System.Runtime.InteropServices;
using GotEval.Contracts;

namespace GotEval.Storage.Formats;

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
