using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Input;
using GotEval.Storage.Formats;

namespace GotEval.Client.Reading;

/// <summary>Keeps scores in a temporary file, and gives them back a small block at a time.</summary>
internal sealed class ScoreSpill : IDisposable
{
    private const int LinesPerBlock = 512;

    /// <summary>A repaired shard may have other figures than the rest of its run.</summary>
    private readonly List<string[]> _layouts = [];

    private FileStream? _file;
    private long _length;

    /// <summary>Writes the lines now, and reads them as the result is enumerated.</summary>
    public IEnumerable<ScoreLine> Keep(IEnumerable<ScoreLine> lines)
    {
        var blocks = lines.Chunk(LinesPerBlock).Select(Write).ToList();
        return blocks.SelectMany(Read);
    }

    public void Dispose() => _file?.Dispose();

    private Block Write(ScoreLine[] lines)
    {
        var writer = new ByteWriter(256 * lines.Length);
        var labels = new LabelWriter(writer);
        foreach (var (key, status, figures, reason) in lines)
        {
            labels.Write(key.Series);
            labels.Write(key.Product);
            labels.Write(key.Period.Label);
            writer.Value(status);
            writer.Count(LayoutOf(figures.Names));
            writer.Values(figures.Values);
            writer.Text(reason ?? "");
        }

        RandomAccess.Write((_file ??= TemporaryFile.Create()).SafeFileHandle, writer.Written.Span, _length);
        _length += writer.Length;
        return new Block(_length - writer.Length, writer.Length, lines.Length);
    }

    private ScoreLine[] Read(Block block)
    {
        var bytes = new byte[block.Length];
        _file!.Position = block.Offset;
        _file.ReadExactly(bytes);
        var reader = new ByteReader(bytes);
        var (labels, lines) = (new LabelReader(), new ScoreLine[block.Lines]);
        foreach (ref var line in lines.AsSpan())
        {
            var key = new CellKey(labels.ReadSeries(ref reader), labels.Read(ref reader), new Period(labels.Read(ref reader)));
            var (status, names) = (reader.Value<CellStatus>(), _layouts[reader.Count()]);
            line = new ScoreLine(
                key,
                status,
                new Figures(names, reader.Values<double>(names.Length)),
                reader.Text() is { Length: > 0 } reason ? reason : null
            );
        }

        return lines;
    }

    private int LayoutOf(string[] names)
    {
        for (var layout = 0; layout < _layouts.Count; layout++)
        {
            if (_layouts[layout].AsSpan().SequenceEqual(names))
            {
                return layout;
            }
        }

        _layouts.Add(names);
        return _layouts.Count - 1;
    }

    private readonly record struct Block(long Offset, int Length, int Lines);
}
