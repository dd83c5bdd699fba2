using System.Runtime.CompilerServices;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;
using nietras.SeparatedValues;

namespace GotEval.Input.Formats.Delimited;

/// <summary>The rows of delimited text, with each field unquoted and trimmed.</summary>
internal sealed class DelimitedRows : IDisposable
{
    private readonly QuoteGuard _text;
    private readonly SepReader _reader;
    private readonly FileReading _file;
    private readonly long _linesBefore;
    private long _nextLine;

    public DelimitedRows(string start, TextReader rest, char separator, FileReading file, long linesBefore = 0, Func<bool>? extend = null)
    {
        (_file, _linesBefore, _nextLine) = (file, linesBefore, linesBefore + 1);
        _text = new QuoteGuard(start, rest, separator, LineTooLong) { Extend = extend };
        _reader = new SepReaderOptions(Sep.New(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            InitialBufferLength = 1 << 15,
        }.From(_text);
    }

    public long Line { get; private set; }

    /// <summary>The lines that it has passed.</summary>
    public long Lines => _nextLine - 1 - _linesBefore;

    public int Count { get; private set; }

    /// <summary>The characters in the current row.</summary>
    public int Length { get; private set; }

    /// <summary>Only a row of several lines, or the last, can have an open quote.</summary>
    public bool MayHaveOpenQuote => _nextLine - Line > 1 || _text.HasEnded;

    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            var field = _reader.Current[column].Span;
            return field is [> '\'' and <= '~', ..] and [.., > '"' and <= '~'] && !_text.HasHiddenQuotes ? field : Clean(field);
        }
    }

    [MethodImpl(Hot.Inline)]
    public bool MoveNext()
    {
        _text.SinceLastRow = 0;
        if (!_reader.MoveNext())
        {
            return false;
        }

        var row = _reader.Current;
        (Count, Length) = (row.ColCount, row.Span.Length);
        if (Length > InputLimits.LineLength)
        {
            throw LineTooLong();
        }

        // Sep's own LineNumberFrom is one too high for a first row that it does not take as a header.
        (Line, _nextLine) = (_nextLine, _linesBefore + row.LineNumberToExcl);
        return true;
    }

    /// <summary>Whether the current row has a quote that nothing closes where a field ends, and so has swallowed other lines.</summary>
    public bool HasOpenQuote()
    {
        for (var i = 0; i < Count; i++)
        {
            var field = _reader.Current[i].Span;
            if (field.Count('"') % 2 == 1 || (field.ContainsAny('\n', '\r') && FieldText.Trim(field) is not ['"', .., '"']))
            {
                return true;
            }
        }

        return false;
    }

    public string[] ToArray()
    {
        var fields = new string[Math.Min(Count, InputLimits.Columns + 1)];
        for (var i = 0; i < fields.Length; i++)
        {
            fields[i] = this[i].ToString();
        }

        return fields;
    }

    public void Dispose()
    {
        _reader.Dispose();
        _text.Dispose();
    }

    [MethodImpl(Hot.Loop)]
    private ReadOnlySpan<char> Clean(ReadOnlySpan<char> field)
    {
        field = FieldText.Trim(field);
        if (field is ['"', .. var quoted, '"'])
        {
            field = FieldText.Trim(quoted.Contains('"') ? quoted.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : quoted);
        }

        if (_text.HasHiddenQuotes && field.Contains(QuoteGuard.HiddenQuote))
        {
            field = field.ToString().Replace(QuoteGuard.HiddenQuote, '"');
        }

        // Exports write ="007" to keep Excel from dropping the zeros.
        return field is ['=', '"', .. var kept, '"'] && !kept.Contains('"') ? kept : FieldText.Unguarded(field);
    }

    private InputException LineTooLong() =>
        _file.Error(
            _nextLine,
            null,
            $"the line is longer than the limit of {Wording.Number(InputLimits.LineLength)} characters. "
                + "Check that this is a table, and that every quote is closed."
        );
}
