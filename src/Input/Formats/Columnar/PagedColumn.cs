using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using GotEval.Input.Fields;
using GotEval.Input.Streams;
using GotEval.Input.Tables;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Encoding = Parquet.Meta.Encoding;

namespace GotEval.Input.Formats.Columnar;

/// <summary>One column of a Parquet file, a page at a time: a list of values, and for each row a code that is its place there.</summary>
/// <remarks>
/// The library decodes only whole row groups, into an object for each text, and hides their dictionaries. So the encodings that
/// nearly all writers use are read here, and the library reads any row group that has another.
/// </remarks>
internal sealed class PagedColumn(Stream file, DataField field, StoredInteger? meaning, CancellationToken cancellation) : IDisposable
{
    private readonly PageReader _pages = new(file);
    private ParquetRowGroupReader _group = null!;
    private ColumnValues? _dictionary;
    private int[] _codes = [];
    private int[] _levels = [];
    private int _start;
    private int _end;

    /// <summary>Whether it has been given the current row group.</summary>
    public bool IsOpen { get; set; }

    public ColumnValues Values { get; private set; } = null!;

    private ColumnMetaData Chunk() =>
        _group.GetMetadata(field)?.MetaData is { } chunk && chunk.NumValues == _group.RowCount
            ? chunk
            : throw new InvalidDataException("a column does not fit its row group");

    public void Open(ParquetRowGroupReader group) => (_group, _start, _end, IsOpen) = (group, 0, 0, true);

    /// <summary>Whether a row of the group is in the current page.</summary>
    [MethodImpl(Hot.Inline)]
    public bool Holds(int row) => IsOpen && row >= _start && row < _end;

    /// <summary>The codes from a row to the end of its page. That of a null is negative.</summary>
    [MethodImpl(Hot.Inline)]
    public ArraySegment<int> CodesFrom(int row) => new(_codes, row - _start, _end - row);

    /// <summary>Goes to the page that holds a row.</summary>
    public void MoveTo(int row)
    {
        if (_end == 0 || row < _start)
        {
            (_start, _end, _dictionary) = (0, 0, null);
            var chunk = Chunk();
            if (!PageReader.CanExpand(chunk.Codec) || !ParquetValues.IsPlain(field))
            {
                ReadWhole();
                return;
            }

            _pages.Start(chunk);
        }

        while (row >= _end)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadPage();
        }
    }

    public void Dispose() => _pages.Dispose();

    private static Span<int> Room(ref int[] buffer, int length) =>
        (buffer.Length < length ? buffer = GC.AllocateUninitializedArray<int>(length) : buffer).AsSpan(0, length);

    [MethodImpl(Hot.Loop)]
    private static void Number(Span<int> codes)
    {
        for (var i = 0; i < codes.Length; i++)
        {
            codes[i] = i;
        }
    }

    private void ReadWhole()
    {
        _pages.Verify(Chunk(), RequireSoundSteps);
        Values = ParquetValues.OfGroup(_group, field, meaning, cancellation);
        (_start, _end) = (0, Values.Count);
        Number(Room(ref _codes, _end));
    }

    /// <summary>The library makes room for whatever the head of a page in a delta encoding says.</summary>
    private void RequireSoundSteps(PageHead page, ReadOnlySpan<byte> bytes)
    {
        if (DeltaPages.Decodes(page.Encoding, field.SchemaElement?.Type) && page.LevelEncoding == Encoding.RLE)
        {
            var known = page.Count - ReadLevels(page, ref bytes).Count(0);
            DeltaPages.ToPlain(bytes, known, page.Encoding, field.SchemaElement?.Type);
        }
    }

    private void ReadPage()
    {
        var page = _pages.Next(out var bytes);
        var isPlain = page.Encoding == Encoding.PLAIN;
        var isDelta = DeltaPages.Decodes(page.Encoding, field.SchemaElement?.Type);
        var usesDictionary = page.Encoding is Encoding.PLAIN_DICTIONARY or Encoding.RLE_DICTIONARY;
        if (page.Type == PageType.DICTIONARY_PAGE)
        {
            _dictionary = ParquetValues.OfPlain(bytes, page.Count, field, meaning);
        }
        else if (!(isPlain || isDelta || usesDictionary) || (field.MaxDefinitionLevel > 0 && page.LevelEncoding != Encoding.RLE))
        {
            ReadWhole();
        }
        else if (page.Type is PageType.DATA_PAGE or PageType.DATA_PAGE_V2)
        {
            if (page.Count > _group.RowCount - _end || (usesDictionary && _dictionary is null))
            {
                throw new InvalidDataException("a page does not fit its row group");
            }

            var levels = ReadLevels(page, ref bytes);
            var codes = Room(ref _codes, page.Count);
            var known = page.Count - levels.Count(0);
            ReadValues(
                isDelta ? DeltaPages.ToPlain(bytes, known, page.Encoding, field.SchemaElement?.Type) : bytes,
                codes[..known],
                usesDictionary
            );
            SpreadOverNulls(codes, levels);
            (_start, _end) = (_end, _end + page.Count);
        }
    }

    /// <summary>Zero for each row that is null. Empty if none can be.</summary>
    private ReadOnlySpan<int> ReadLevels(PageHead page, scoped ref ReadOnlySpan<byte> bytes)
    {
        var levels = Room(ref _levels, field.MaxDefinitionLevel > 0 ? page.Count : 0);
        var (start, length) =
            page.Type == PageType.DATA_PAGE_V2 ? (page.RepetitionBytes, page.DefinitionBytes)
            : field.MaxDefinitionLevel > 0 ? (sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(bytes))
            : (0, 0);
        HybridRuns.Read(bytes.Slice(start, length), bits: 1, levels);
        bytes = bytes[(start + length)..];
        return levels;
    }

    private void ReadValues(ReadOnlySpan<byte> bytes, Span<int> codes, bool usesDictionary)
    {
        Values = usesDictionary ? _dictionary! : ParquetValues.OfPlain(bytes, codes.Length, field, meaning);
        if (!usesDictionary)
        {
            Number(codes);
        }
        else if (!codes.IsEmpty)
        {
            HybridRuns.Read(bytes[1..], bits: bytes[0], codes);
            if (Values.Count == 0 || codes.ContainsAnyExceptInRange(0, Values.Count - 1))
            {
                throw new InvalidDataException("a value is not in its dictionary");
            }
        }
    }

    /// <summary>The codes come packed, without the nulls.</summary>
    [MethodImpl(Hot.Loop)]
    private static void SpreadOverNulls(Span<int> codes, ReadOnlySpan<int> levels)
    {
        for (int row = codes.Length, packed = codes.Length - levels.Count(0); row > packed; )
        {
            row--;
            codes[row] = levels[row] == 0 ? -1 : codes[--packed];
        }
    }
}
