using System.Runtime.CompilerServices;
using System.Text;
using GotEval.Input.Fields;
using GotEval.Input.Formats.Columnar;
using GotEval.Input.Formats.Delimited;
using GotEval.Input.Formats.Excel;
using GotEval.Input.Formats.Json;
using GotEval.Input.Sources;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats;

/// <summary>Tells a file's format from its first bytes, since uploads and pipes have no extension to trust.</summary>
internal static class TableFormats
{
    public static Table Open(SourceBytes bytes, FileReading file, ReadContext context) =>
        IsParquet(bytes.Content.Head) ? OpenParquet(bytes, file, context)
        : IsWorkbook(bytes.Content.Head) ? OpenWorkbook(bytes, file, context)
        : OpenText(bytes, file, context);

    /// <summary>How a source is best cut, by a glance at its first bytes. A wrong guess costs only time.</summary>
    public static FileCut CutOf(InputSource source)
    {
        try
        {
            using var stream = source.OpenRanges();
            Span<byte> head = stackalloc byte[64];
            head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
            return IsParquet(head) ? FileCut.RowGroups
                : head is [0x1f, 0x8b, ..] || (!IsWorkbook(head) && head.Contains((byte)0)) ? FileCut.Whole
                : IsWorkbook(head) || head.TrimStart("\ufeff \t\r\n"u8) is [(byte)'{' or (byte)'[', ..] ? FileCut.None
                : FileCut.Lines;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Reading it will say what is wrong.
            return FileCut.None;
        }
    }

    private static bool IsParquet(ReadOnlySpan<byte> head) =>
        head is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ' and not ((byte)'\t' or (byte)'\n' or (byte)'\r'), ..];

    private static bool IsWorkbook(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..];

    // These two are kept out of line so that their libraries load only for their files.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ParquetTable OpenParquet(SourceBytes bytes, FileReading file, ReadContext context) =>
        new(bytes.Seekable(), file, bytes.HasRanges, context.Cancellation);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WorkbookTable OpenWorkbook(SourceBytes bytes, FileReading file, ReadContext context) =>
        new(bytes.Seekable(), file, context.Columns, context.Headers.Of(file.Table), context.Options.Sheets, context.Cancellation);

    private static Table OpenText(SourceBytes bytes, FileReading file, ReadContext context)
    {
        var encoding = TextDecoding.Detect(bytes.Content.Head, file, context.Encoding);

        // The head may end within a character, which must not count as a sign of another encoding.
        var head = (encoding is UTF8Encoding ? Encoding.UTF8 : encoding).GetString(bytes.Content.Head);
        if (head.Count(c => c is > '\0' and < ' ' and not ('\t' or '\n' or '\r' or '\u001a' or '\u001b')) > head.Length / 50)
        {
            throw file.Error(
                "this is not a format that can be read. Save the table as CSV, Parquet, xlsx or JSON Lines; gzip is the only compression."
            );
        }

        file.Describe("format", encoding.WebName.ToUpperInvariant());
        var start = FieldText.Trim(head);
        while (TablePreview.StartsRemark(start) && start.IndexOf('\n') is var end and >= 0)
        {
            start = FieldText.Trim(start[end..]);
        }

        if (
            !(start is ['{', .. var keys] && FieldText.Trim(keys) is ['"' or '}', ..])
            && !(start is ['[', .. var items] && FieldText.Trim(items) is ['{' or ']', ..])
        )
        {
            return new DelimitedTable(TextDecoding.Open(bytes.Content, encoding), file, context.Columns, context.Headers.Of(file.Table))
            {
                OpenPiece = bytes.HasRanges && TextDecoding.EndsLinesPlainly(encoding) ? OpenPiece : null,
            };
        }

        if (NestedJsonTable.Starts(start, context.Columns))
        {
            return new NestedJsonTable(bytes.Seekable(), encoding, file, context.Columns);
        }

        return
            file.Table == TableKind.Locales
            && (start.Contains("\"Feature", StringComparison.Ordinal) || start.Contains("\"coordinates\"", StringComparison.Ordinal))
            ? new GeoJsonTable(bytes.Seekable(), encoding, file)
            : new JsonTable(bytes.Seekable(), encoding, file, context.Cancellation);

        PieceText OpenPiece(TablePiece piece, long leastLines)
        {
            var lines = bytes.Lines(piece, leastLines);
            return new PieceText(TextDecoding.Open(lines, encoding), lines.Extend, () => lines.End);
        }
    }
}

/// <summary>How a file is given to silos.</summary>
internal enum FileCut
{
    /// <summary>Not at all, since finding its layout is most of reading it.</summary>
    None,
    Whole,
    Lines,
    RowGroups,
}
