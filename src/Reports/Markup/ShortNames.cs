using System.Text;

namespace GotEval.Reports.Markup;

/// <summary>Cuts names to length, and keeps those that differ apart.</summary>
internal static class ShortNames
{
    private const int KeptStart = 3;

    /// <summary>Names that start alike keep their first letters, and go on where they differ.</summary>
    public static string[] Of(IReadOnlyList<string> names, int longest)
    {
        string[] cut = [.. names.Select(name => Words.Label(name, longest))];
        foreach (var alike in Clashes(cut))
        {
            var shared = alike.Min(index => names[index].AsSpan().CommonPrefixLength(names[alike[0]]));
            var first = names[alike[0]];
            var start = first.AsSpan(0, shared).LastIndexOfAny(" -_/") + 1;
            var head = string.Concat(first.EnumerateRunes().Take(KeptStart));
            start = shared - start < (longest - KeptStart) / 2 ? start : shared - (char.IsHighSurrogate(first[shared - 1]) ? 1 : 0);
            alike.ForEach(index => cut[index] = Words.Label($"{head}…{names[index][start..]}", longest));
        }

        foreach (var (number, index) in Clashes(cut).SelectMany(alike => alike.Index()))
        {
            cut[index] = FormattableString.Invariant($"{Words.Label(cut[index], longest - 3)} #{number + 1}");
        }

        return cut;
    }

    /// <summary>The same, as long as fits a width in a picture.</summary>
    public static string[] Within(IReadOnlyList<string> names, double width)
    {
        const int Shortest = 7;
        return Enumerable
            .Range(Shortest, 20)
            .Reverse()
            .Select(longest => Of(names, longest))
            .FirstOrDefault(cut => Array.TrueForAll(cut, name => WidthOf(name) <= width))
            ?? Of(names, Shortest);
    }

    /// <summary>A generous guess in the pictures' largest type, since the reader's font is not known.</summary>
    public static double WidthOf(string text) =>
        text.EnumerateRunes()
            .Sum(rune =>
                rune.Value is >= 0x2000 or 'W' or 'M' or 'w' or 'm' or '@' or '%' ? 19
                : Rune.IsUpper(rune) ? 14
                : rune.Value is ' ' or 'i' or 'l' or 'j' or '.' or ',' ? 6.5
                : 11.5
            );

    private static List<List<int>> Clashes(string[] names) =>
        [
            .. Enumerable
                .Range(0, names.Length)
                .GroupBy(index => names[index])
                .Where(alike => alike.Skip(1).Any())
                .Select(alike => alike.ToList()),
        ];
}
