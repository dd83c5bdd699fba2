using System.Buffers;
using System.Text.Json;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Json;

/// <summary>Cuts JSON text into its records, whether they stand one to a line or in an array, so that one at a time is in memory.</summary>
internal sealed class JsonRecords(TextReader text, FileReading file)
{
    private readonly ArrayBufferWriter<char> _record = new();
    private long _line = 1;
    private int _openArrays;

    public static JsonDocumentOptions Lenient => new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>The line on which the last record starts.</summary>
    public long Line { get; private set; }

    /// <summary>The next record, or null at the end. It is valid until the next call.</summary>
    public JsonDocument? Next()
    {
        if (!FindRecord())
        {
            return null;
        }

        CopyRecord();
        try
        {
            return JsonDocument.Parse(_record.WrittenMemory, Lenient);
        }
        catch (Exception e) when (e is JsonException or ArgumentException)
        {
            throw file.Error(
                Line + ((e as JsonException)?.LineNumber ?? 0),
                null,
                "this is not valid JSON. Correct the line, or export the file again."
            );
        }
    }

    private int Read()
    {
        var c = text.Read();
        _line += c == '\n' ? 1 : 0;
        return c;
    }

    private bool FindRecord()
    {
        for (int c; (c = Read()) >= 0; )
        {
            _openArrays +=
                c == '[' ? 1
                : c == ']' ? -1
                : 0;
            if (c == '{')
            {
                Line = _line;
                return true;
            }

            if (c is '#' or '/' or '`')
            {
                file.Skip(_line, "of comment");
                while (Read() is >= 0 and not '\n') { }
            }
            else if (c is not ('[' or ']' or ',') && !FieldText.Trim([(char)c]).IsEmpty)
            {
                throw file.Error(
                    _line,
                    null,
                    "this is not a JSON object. Each row must be one, such as {\"locale\": \"CA\", \"actual\": 12}."
                );
            }
        }

        return _openArrays == 0
            ? false
            : throw file.Error(_line, null, "the JSON array is not closed. The file may have been cut short: export it again.");
    }

    private void CopyRecord()
    {
        _record.ResetWrittenCount();
        Append('{');
        var (depth, inString, escaped) = (1, false, false);
        while (depth > 0)
        {
            var c = Read() is var read and >= 0
                ? (char)read
                : throw file.Error(Line, null, "this JSON object is not closed. The file may have been cut short: export it again.");
            if (inString)
            {
                (inString, escaped) = (escaped || c != '"', !escaped && c == '\\');
            }
            else if (c is 'N' or 'I' || (c == '-' && text.Peek() == 'I'))
            {
                CopyAsString(c);
                continue;
            }
            else
            {
                inString = c == '"';
                depth +=
                    c == '{' ? 1
                    : c == '}' ? -1
                    : 0;
            }

            Append(c);
        }
    }

    /// <summary>Python writes NaN and Infinity bare, which JSON does not allow.</summary>
    private void CopyAsString(char first)
    {
        Append('"');
        Append(first);
        while (text.Peek() is var next and >= 0 && char.IsAsciiLetter((char)next))
        {
            Append((char)Read());
        }

        Append('"');
    }

    private void Append(char c)
    {
        _record.GetSpan(1)[0] =
            _record.WrittenCount < InputLimits.LineLength
                ? c
                : throw file.Error(
                    Line,
                    null,
                    $"the record is longer than the limit of {Wording.Number(InputLimits.LineLength)} characters. "
                        + "Save the table with one JSON object for each row."
                );
        _record.Advance(1);
    }
}
