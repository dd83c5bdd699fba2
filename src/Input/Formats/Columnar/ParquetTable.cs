using System.Runtime.CompilerServices;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Streams;
using GotEval.Input.Tables;
using Parquet;
using Parquet.Schema;

namespace GotEval.Input.Formats.Columnar;

/// <summary>A Parquet file, a page of each column at a time. Only the columns that are asked for are decoded.</summary>
internal sealed class ParquetTable : Table, IColumnRuns
{
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly Dictionary<Parquet.Meta.SchemaElement, StoredInteger> _meanings;
    private readonly PagedColumn[] _columns;
    private readonly CancellationToken _cancellation;
    private readonly long _fileLength;
    private ParquetRowGroupReader? _group;
    private int _nextGroup;
    private int _endGroup;
    private (long End, long Lines) _reached;
    private int _row;
    private long _rows;
    private long _valuesHeld;
    private long _bytesHeld;

    public ParquetTable(Stream stream, FileReading file, bool canSplit, CancellationToken cancellation)
        : base(file)
    {
        (_cancellation, _fileLength, file.LineWord) = (cancellation, stream.Length, "row");
        _reader = Decode(() => ParquetFile.Open(stream, cancellation));
        _meanings = StoredInteger.Unwrap(_reader.Metadata?.Schema ?? []);

        // Lists, maps and structs hold no key or value of ours.
        _fields = Decode(() => _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray());
        _columns = Array.ConvertAll(_fields, field => new PagedColumn(stream, field, MeaningOf(field), cancellation));
        Header = Array.ConvertAll(_fields, field => FieldText.Trim(field.Name).ToString());
        RequireFewColumns(_fields.Length);
        file.Describe("format", $"Parquet, {Wording.Count(_reader.RowGroupCount, "row group")}");
        (CanSplit, _endGroup) = (canSplit, _reader.RowGroupCount);
        NextGroup();
        _row = -1;
    }

    public override IColumnRuns Runs => this;

    public int Width => _fields.Length;

    public override bool CanSplit { get; }

    public override (long End, long Lines) Reached => _reached;

    public override void MoveTo(TablePiece piece)
    {
        var rows = _reader.Metadata!.RowGroups.ConvertAll(group => Math.Max(group.NumRows, 0));
        var (total, before, lines) = (rows.Sum(count => (double)count), 0.0, 0L);
        (_nextGroup, _endGroup) = (0, 0);
        foreach (var count in rows)
        {
            var place = (long)(before / (total + 1) * _fileLength);
            _nextGroup += place < piece.Start ? 1 : 0;
            _endGroup += place < piece.Start + piece.Length ? 1 : 0;
            lines += place >= piece.Start && place < piece.Start + piece.Length ? count : 0;
            before += count;
        }

        (_reached, Line, _row, _rows) = ((piece.Start + piece.Length, lines), piece.LinesBefore, 0, 0);
    }

    public override bool MoveNext()
    {
        Line++;
        return ++_row < _rows || NextGroup();
    }

    public override ReadOnlySpan<char> Text(int column) => Checked(TextAt(column, _row), column);

    public override bool TryGetNumber(int column, out double number)
    {
        var (values, codes) = RunOf(column);
        number = values.Numbers is { } numbers && codes[0] >= 0 ? numbers[codes[0]] : double.NaN;
        return values.Numbers is not null;
    }

    public ColumnRun RunOf(int column) => RunAt(column, _row);

    public void Skip(int rows) => (_row, Line) = (_row + rows, Line + rows);

    public override ColumnContent ContentOf(int column)
    {
        if (!ParquetValues.IsString(_fields[column]))
        {
            return ParquetValues.IsNumeric(_fields[column]) && MeaningOf(_fields[column])?.TicksPerUnit is null
                ? ColumnContent.Numbers
                : ColumnContent.Text;
        }

        var content = ColumnContent.Nothing;
        for (var row = 0; row < Math.Min(_rows, TablePreview.MostRows); row++)
        {
            content = (ColumnContent)Math.Max((int)content, (int)FieldText.ContentOf(FieldText.Trim(TextAt(column, row))));
        }

        return content;
    }

    public override IReadOnlyList<string> Head(int column) =>
        ParquetValues.IsReadable(_fields[column])
            ?
            [
                .. Enumerable
                    .Range(0, (int)Math.Clamp(_rows, 0, TablePreview.MostRows))
                    .Select(row => FieldText.Trim(TextAt(column, row)).ToString()),
            ]
            : [];

    public override ReadOnlySpan<char> TextOrEmpty(int column) => ParquetValues.IsReadable(_fields[column]) ? Text(column) : [];

    public override bool HoldsInstants(int column) => MeaningOf(_fields[column]) is { IsInstant: true };

    public override void Dispose()
    {
        Array.ForEach(_columns, column => column.Dispose());
        _group?.Dispose();
        _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        base.Dispose();
    }

    private bool NextGroup()
    {
        Array.ForEach(_columns, column => column.IsOpen = false);
        for ((_row, _rows, _valuesHeld, _bytesHeld) = (0, 0, 0, 0); _rows <= 0 && _nextGroup < _endGroup; _nextGroup++)
        {
            _cancellation.ThrowIfCancellationRequested();
            _group?.Dispose();
            _group = Decode(() => _reader.OpenRowGroupReader(_nextGroup));
            _rows = _group.RowCount;
        }

        return _rows > 0;
    }

    private StoredInteger? MeaningOf(DataField field) => field.SchemaElement is { } element ? _meanings.GetValueOrDefault(element) : null;

    private ReadOnlySpan<char> TextAt(int column, int row) =>
        RunAt(column, row) is var (values, codes) && codes[0] >= 0 ? values.Text(codes[0]) : [];

    [MethodImpl(Hot.Inline)]
    private ColumnRun RunAt(int column, int row)
    {
        var pages = _columns[column].Holds(row) ? _columns[column] : Load(column, row);
        return new ColumnRun(pages.Values, pages.CodesFrom(row));
    }

    private PagedColumn Load(int column, int row)
    {
        var pages = _columns[column];
        if (!pages.IsOpen)
        {
            RequireRoomFor(_fields[column]);
            pages.Open(_group!);
        }

        return Decode(() =>
        {
            pages.MoveTo(row);
            return pages;
        });
    }

    private void RequireRoomFor(DataField field)
    {
        _valuesHeld += Math.Min(_rows, int.MaxValue);
        _bytesHeld += Decode(() => _group!.GetMetadata(field)?.MetaData?.TotalUncompressedSize ?? 0);
        if (_valuesHeld > InputLimits.ValuesAtOnce || _bytesHeld > InputLimits.BytesAtOnce)
        {
            throw File.Error(
                $"a row group has more than {Wording.Number(InputLimits.ValuesAtOnce)} values or {InputLimits.BytesAtOnce >> 20} MB "
                    + "to read, which is the limit. "
                    + "Write the file with row groups of about a million rows."
            );
        }

        // Runs of equal values take almost no room, so a small file can claim any number of rows.
        if (InputLimits.ExpandsTooFar(_fileLength, Line + _rows))
        {
            throw File.Error(
                $"has over {InputLimits.ExpansionRatio} rows for each of its bytes, which is the limit. Check that it is the right file."
            );
        }
    }

    private T Decode<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw File.Error(
                $"this Parquet file is damaged, cut short or of a kind that cannot be read ({Wording.Escape(e.Message, 120)}). "
                    + "Export it again, or as CSV.",
                e
            );
        }
    }
}
