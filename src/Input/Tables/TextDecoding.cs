using System.Text;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>Turns bytes into text: by their byte-order mark, else as the user says, else as UTF-8 or Windows-1252.</summary>
internal static class TextDecoding
{
    public static Encoding Named(string name)
    {
        try
        {
            // Python writes cp932 for what .NET knows by number.
            return int.TryParse(name.AsSpan(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? 2 : 0), out var page)
                ? CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new BadInputException(
                $"--encoding {Wording.Quote(name)} is not known. Use a name such as windows-1250, shift_jis or gb18030.",
                e
            );
        }
    }

    public static Encoding Detect(ReadOnlySpan<byte> head, FileReading file, Encoding? named) =>
        head switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            not [0xef, 0xbb, 0xbf, ..] when named is not null => named,
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback(file)),
        };

    /// <summary>Whether the byte 10 always ends a line, and leaves no state behind.</summary>
    public static bool EndsLinesPlainly(Encoding encoding) =>
        encoding is UTF8Encoding || (encoding.IsSingleByte && encoding.GetBytes("\n") is [10]);

    public static StreamReader Open(Stream bytes, Encoding encoding) =>
        new(bytes, encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16, leaveOpen: true);

    /// <summary>Reads what is not UTF-8 as Windows-1252. The first such byte may come late, and a stream cannot start again.</summary>
    private sealed class Windows1252Fallback(FileReading file) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(file);

        private sealed class Buffer(FileReading file) : DecoderFallbackBuffer
        {
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                file.Note("is not UTF-8, and was read as Windows-1252. If accented letters look wrong, give --encoding.");
                (_text, _next) = (CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => _next < _text.Length ? _text[_next++] : '\0';

            public override bool MovePrevious()
            {
                var moved = _next > 0;
                _next -= moved ? 1 : 0;
                return moved;
            }
        }
    }
}
