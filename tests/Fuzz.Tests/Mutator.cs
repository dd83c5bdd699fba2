using System.Text.RegularExpressions;

namespace GotEval.Fuzz.Tests;

/// <summary>Spoils sound input a little, so that much of it still gets past the first check.</summary>
internal sealed partial class Mutator(int seed)
{
    /// <summary>Values at the edges of what numbers, dates and each format's syntax allow.</summary>
    private static readonly string[] Words =
    [
        .. "0 -1 1 7 53 0.5 50% 1e308 -1e308 1e-320 1e999 2147483647 2147483648 99999999999999999999 1.234 1,234 (12) - NaN inf #N/A".Split(
            ' '
        ),
        .. "0001-01-01 9999-12-31 0000-00-00 2024-02-30 2025-W53 9998-W53-7 0002-W01 2025-Q4 2199-12 202513 45700 2958465 1736121600".Split(
            ' '
        ),
        .. "1/2/25 31.12.9999 Jan-25 2025-03-30T02:30 9999-12-31T24:00-18:00 0001-01-01T00:00+18:00 2025-01-06T23:00:00Z 2025-02".Split(
            ' '
        ),
        .. "Total All median quantile sample point product period locale model horizon cutoff as_of actual forecast A B tea".Split(' '),
        .. "\" ' , ; | = / \\ . * # { } [ ] ( < > & [] {} null true \\ud800 &#0; _xD800_ {locale} {period} %d %2F .. １２ ٣ é \u202e \ufeff".Split(
            ' '
        ),
        "",
        " ",
        "\t",
        "\n",
        "\r",
        "\0",
    ];

    private static readonly byte[][] Counts =
    [
        [0],
        [0x7f],
        [0xff, 0xff, 0x03],
        [0xfe, 0xff, 0xff, 0xff, 0x07],
        [0xff, 0xff, 0xff, 0x7f],
        [0, 0, 0, 0x80],
        [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x01],
    ];

    private readonly Random _random = new(seed);

    public T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    public bool OneIn(int times) => _random.Next(times) == 0;

    /// <summary>Changes fields and lines, or one value wherever it stands, which keeps a column of one kind.</summary>
    public string Text(string text)
    {
        do
        {
            var tokens = Token().Matches(text);
            var (token, other) = tokens.Count == 0 ? (Match.Empty, Match.Empty) : (Pick(tokens), Pick(tokens));
            var (before, after) = (text[..token.Index], text[(token.Index + token.Length)..]);
            var lines = text.Split('\n');
            text = _random.Next(12) switch
            {
                < 3 => before + Pick(Words) + after,
                < 6 when token.Length > 0 && text.Length < 10_000 => text.Replace(token.Value, Pick(Words), StringComparison.Ordinal),
                6 => before + other.Value + after,
                7 => text.Insert(_random.Next(text.Length + 1), Pick(Words)),
                8 => before + string.Concat(Enumerable.Repeat(token.Length < 100 ? token.Value : "[", Pick([2, 70, 3000]))) + after,
                9 => string.Join('\n', lines.Where(_ => !OneIn(3))),
                10 => $"{text}\n{Pick(lines)}",
                _ => text.Remove(token.Index, _random.Next(text.Length - token.Index + 1) / Pick([1, 20])),
            };
        } while (OneIn(2));
        return text;
    }

    /// <summary>Changes bits and counts, mostly at either end, where formats keep their sizes.</summary>
    public byte[] Bytes(byte[] bytes)
    {
        do
        {
            var near = _random.Next(Math.Min(bytes.Length, Pick([64, 1024, int.MaxValue])) + 1);
            var at = OneIn(2) ? near : bytes.Length - near;
            var (before, after) = (bytes[..at], bytes[at..]);
            var count = Pick(Counts);
            bytes = _random.Next(8) switch
            {
                < 2 when after is [var first, .. var rest] => [.. before, (byte)(first ^ (1 << _random.Next(8))), .. rest],
                < 4 => [.. before, (byte)_random.Next(256), .. after.Skip(1)],
                4 => [.. before, .. count, .. after.Skip(1)],
                < 7 => [.. before, .. count, .. after.Skip(count.Length)],
                _ => [.. before, .. after.Skip(_random.Next(after.Length + 1))],
            };
        } while (OneIn(3));
        return bytes;
    }

    [GeneratedRegex(@"[\w.+-]+|.", RegexOptions.Singleline)]
    private static partial Regex Token();
}
