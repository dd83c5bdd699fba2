using System.Runtime.CompilerServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Formats.Delimited;

/// <summary>Feeds delimited text to the parser, hiding each quote that does not open or close a field.</summary>
/// <remarks>
/// Sep lets any quote begin quoted text, so two rows of the product <c>12" pipe</c> would silently become one.
/// Spreadsheets take such a quote literally, and so does this.
/// </remarks>
internal sealed class QuoteGuard(string start, TextReader rest, char separator, Func<Exception> lineTooLong) : TextReader
{
    /// <summary>Stands for a literal quote. Unicode keeps this code point for such private use.</summary>
    public const char HiddenQuote = '\ufdd0';

    private const int MostAtOnce = 1 << 15;

    private int _startRead;
    private char _lastVisible = '\n';

    /// <summary>Asks for more text when it ends inside quotes, as a piece of a file may.</summary>
    public Func<bool>? Extend { get; init; }

    public bool HasHiddenQuotes { get; private set; }

    /// <summary>Whether the text so far ends inside quotes.</summary>
    public bool IsInQuotes { get; private set; }

    public bool HasEnded { get; private set; }

    /// <summary>Characters handed over since the owner last set this to zero, which it does at each row.</summary>
    public int SinceLastRow { get; set; }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        if (SinceLastRow > InputLimits.LineLength + (2 * MostAtOnce))
        {
            throw lineTooLong();
        }

        buffer = buffer[..Math.Min(buffer.Length, MostAtOnce)];
        var count = Math.Min(buffer.Length, start.Length - _startRead);
        start.AsSpan(_startRead, count).CopyTo(buffer);
        _startRead += count;
        count = count > 0 ? count : rest.Read(buffer);
        while (count == 0 && !buffer.IsEmpty && IsInQuotes && Extend?.Invoke() == true)
        {
            count = rest.Read(buffer);
        }

        HasEnded |= count == 0 && !buffer.IsEmpty;
        SinceLastRow += count;
        HideStrayQuotes(buffer[..count]);
        return count;
    }

    [MethodImpl(Hot.Loop)]
    private void HideStrayQuotes(Span<char> text)
    {
        for (var at = text.IndexOf('"'); at >= 0; at = text[(at + 1)..].IndexOf('"') is var next and >= 0 ? at + 1 + next : -1)
        {
            // Outside quotes, a quote can follow another only as the second of an escaped pair.
            if (IsInQuotes || (LastVisible(text[..at]) is var before && (before == separator || before is '\n' or '\r' or '"')))
            {
                IsInQuotes = !IsInQuotes;
            }
            else
            {
                text[at] = HiddenQuote;
                HasHiddenQuotes = true;
            }
        }

        _lastVisible = LastVisible(text);
    }

    private char LastVisible(ReadOnlySpan<char> text) => text.TrimEnd(" \ufeff") is [.., var last] ? last : _lastVisible;
}
