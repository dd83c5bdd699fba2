using System.Runtime.InteropServices;
using GotEval.Contracts;

namespace GotEval.Storage.Formats;

/// <summary>Writes each distinct label once per blob, and an index from then on.</summary>
internal sealed class LabelWriter(ByteWriter writer)
{
    private readonly Dictionary<string, int> _seen = [];

    public void Write(string label)
    {
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(_seen, label, out var known);
        index = known ? index : _seen.Count - 1;
        writer.Count(index);
        if (!known)
        {
            writer.Text(label);
        }
    }

    public void Write(Series series)
    {
        Write(series.Model);
        Write(series.Horizon);
    }
}

/// <summary>Reads what <see cref="LabelWriter"/> wrote.</summary>
internal sealed class LabelReader
{
    private readonly List<string> _seen = [];

    public string Read(ref ByteReader reader)
    {
        var index = reader.Count();
        if (index == _seen.Count)
        {
            _seen.Add(reader.Text());
        }

        return _seen[index];
    }

    public Series ReadSeries(ref ByteReader reader) => new(Read(ref reader), Read(ref reader));
}
