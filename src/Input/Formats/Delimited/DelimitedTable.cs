using System.Runtime.CompilerServices;
using System.Text;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Delimited;

/// <summary>CSV and its kin. The separator and the header are found from the first lines.</summary>
internal sealed class DelimitedTable : Table
{
    private static readonly (char Separator, string Name)[] Separators =
    [
        ('\t', "tabs"),
        (';', "semicolons"),
        ('|', "pipes"),
        (',', "commas"),
    ];

    private readonly TablePreview _preview;
    private readonly string _firstName;
    private readonly int _width;

    /// <summary>The line on which the last row before the data starts, or zero.</summary>
    private readonly long _headLine;
    private DelimitedRows _rows;
    private PieceText? _piece;

    /// <summary>The fields that the current row has, or zero when its fields cannot be matched with the header's.</summary>
    private int _usable;
    private int? _fewestFields;

    public DelimitedTable(TextReader text, FileReading file, ColumnNames names, string[]? header)
        : base(file)
    {
        var start = ReadStart(text);
        var declared = DeclaredSeparator(ref start);
        (var separator, _preview, var lines) = (
            declared is { } only ? [only] : Separators.Select(known => known.Separator).Where(s => s == ',' || start.Contains(s))
        )
            .Select(candidate => Preview(start, candidate, names, header))
            .MaxBy(trial => (trial.Preview.KnownNames, trial.Preview.RowsLikeHeader, trial.Preview.Header.Length));
        if (_preview.HeaderIndex < 0)
        {
            throw file.Error("the file is empty. It needs a header and rows.");
        }

        (Header, HeaderLine, Separator) = (_preview.Header, lines[_preview.HeaderIndex], separator);
        (_firstName, _width) = (Header[0], Header.Count);
        RequireFewColumns(_width);
        _preview.Account(file, row => lines[row]);
        file.Describe(
            "format",
            $"separated by {Separators.FirstOrDefault(known => known.Separator == separator).Name ?? Wording.Quote([separator])}"
        );

        _rows = new DelimitedRows(start, text, separator, file);
        _headLine = Math.Max(_preview.RowsBeforeData > 0 ? lines[_preview.RowsBeforeData - 1] : 0, declared is null ? 0 : 1);
        SkipHead();
    }

    /// <summary>Opens a piece that has at least so many lines, if the file can be read so.</summary>
    public Func<TablePiece, long, PieceText>? OpenPiece { get; init; }

    public override bool CanSplit => OpenPiece is not null;

    public override (long End, long Lines) Reached => (_piece!.End(), _rows.Lines);

    public override void MoveTo(TablePiece piece)
    {
        _rows.Dispose();
        _piece = OpenPiece!(piece, piece.Start == 0 ? _headLine : 0);
        _rows = new DelimitedRows("", _piece.Text, Separator!.Value, File, piece.LinesBefore, _piece.Extend);
        if (piece.Start == 0)
        {
            SkipHead();
        }
    }

    [MethodImpl(Hot.Loop)]
    public override bool MoveNext()
    {
        while (NextRow())
        {
            // The first field clears nearly every row.
            var first = _rows[0];
            if (
                !(
                    first.IsEmpty
                    || TablePreview.StartsRemark(first)
                    || (first.Length == _firstName.Length && first.SequenceEqual(_firstName))
                ) || HoldsData(first)
            )
            {
                _usable = _rows.Count == _width || FitsHeader() ? _rows.Count : 0;
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Hot.Loop)]
    public override ReadOnlySpan<char> Text(int column) => column < _usable ? _rows[column] : Absent(column);

    public override ColumnContent ContentOf(int column) => _preview.ContentOf(column);

    public override IReadOnlyList<string> Head(int column) => _preview.Head(column);

    public override ReadOnlySpan<char> TextOrEmpty(int column) => _usable > 0 && column >= _usable ? [] : Text(column);

    public override void Dispose()
    {
        _rows.Dispose();
        base.Dispose();
    }

    /// <summary>Enough text to hold the header and some rows, even of a wide table.</summary>
    private static string ReadStart(TextReader text)
    {
        var start = new StringBuilder();
        var block = new char[1 << 14];
        for (
            var lines = 0;
            lines <= TablePreview.MostRows
                && start.Length < InputLimits.LineLength - block.Length
                && text.ReadBlock(block) is var count and > 0;

        )
        {
            start.Append(block, 0, count);
            lines += Math.Max(block.AsSpan(0, count).Count('\n'), block.AsSpan(0, count).Count('\r'));
        }

        return start.ToString();
    }

    /// <summary>Takes Excel's <c>sep=;</c> out of the first line, but leaves the line so that numbering holds.</summary>
    private static char? DeclaredSeparator(ref string start)
    {
        var end = start.AsSpan().IndexOfAny('\r', '\n');
        var line = start.AsSpan(0, Math.Max(end, 0)).Trim("\"\ufeff");
        if (
            line.Length < 5
            || !line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            || line[4] is not ('\t' or (>= ' ' and <= '~' and not '"' and not '#'))
        )
        {
            return null;
        }

        start = start[end..];
        return line[4];
    }

    private (char Separator, TablePreview Preview, List<long> Lines) Preview(
        string start,
        char separator,
        ColumnNames names,
        string[]? header
    )
    {
        var (fields, lines) = (new List<string[]>(), new List<long>());
        using var rows = new DelimitedRows(start, TextReader.Null, separator, File);
        while (fields.Count < TablePreview.MostRows && rows.MoveNext())
        {
            fields.Add(rows.ToArray());
            lines.Add(rows.Line);
        }

        return (separator, new TablePreview(fields, names, header), lines);
    }

    private void SkipHead()
    {
        while (_rows.Line < _headLine && NextRow()) { }
    }

    [MethodImpl(Hot.Inline)]
    private bool NextRow()
    {
        if (!_rows.MoveNext())
        {
            return false;
        }

        Line = _rows.Line;
        if (_rows.MayHaveOpenQuote || _rows.Length > InputLimits.FieldLength)
        {
            CheckFields();
        }

        return true;
    }

    private void CheckFields()
    {
        if (_rows.HasOpenQuote())
        {
            throw File.Error(
                Line,
                null,
                "a quote opens here, but none closes the field. Close it, and write a quote inside quotes as \"\"."
            );
        }

        for (var i = 0; i < _rows.Count; i++)
        {
            if (_rows[i].Length > InputLimits.FieldLength)
            {
                throw FieldTooLong(Line > HeaderLine ? Header.ElementAtOrDefault(i) : null);
            }
        }
    }

    private bool HoldsData(ReadOnlySpan<char> first)
    {
        if (first.IsEmpty && IsEmptyFrom(1))
        {
            return false;
        }

        var reason =
            TablePreview.StartsRemark(first) && IsEmptyFrom(1) ? "of comment"
            : RepeatsHeader() ? "like the header"
            : null;
        if (reason is not null)
        {
            File.Skip(Line, reason);
        }

        return reason is null;
    }

    private bool IsEmptyFrom(int column)
    {
        while (column < _rows.Count && _rows[column].IsEmpty)
        {
            column++;
        }

        return column >= _rows.Count;
    }

    private bool RepeatsHeader()
    {
        var same = 0;
        while (same < Math.Min(_width, _rows.Count) && _rows[same].SequenceEqual(Header[same]))
        {
            same++;
        }

        return same == _width;
    }

    /// <summary>
    /// A row may have empty fields to spare. It may also stop early, unless a number could then have slipped into the wrong column.
    /// </summary>
    private bool FitsHeader() =>
        IsEmptyFrom(_width)
        && _rows.Count >= (_fewestFields ??= Enumerable.Range(0, _width).LastOrDefault(i => ContentOf(i) == ColumnContent.Numbers) + 1);

    private ReadOnlySpan<char> Absent(int column) =>
        throw File.Error(
            Line,
            _usable > 0 ? Header[column] : null,
            $"there {(_rows.Count == 1 ? "is" : "are")} {Wording.Count(_rows.Count, "field")}, but the header has {_width}. "
                + (
                    _rows.Count > _width
                        ? $"Put quotes around any value that contains {Wording.Quote([Separator!.Value])}."
                        : "Complete the line or remove it. If it is the last, the file may have been cut short."
                )
        );
}
