using System.Text;

namespace GotEval.Reports.Markup;

/// <summary>Cuts names to length, and keeps those that differ apart.</summary>
internal static class ShortNames
{
    private const int KeptStart = 3;
    private const int MostTries = 2;

    /// <summary>Names that start alike keep their first letters, and go on where they differ.</summary>
    public static string[] Of(IReadOnlyList<string> names, Func<string, string> cutOne)
    {
        string[] cut = [.. names.Select(cutOne)];
        for (var tries = 0; tries < MostTries; tries++)
        {
            foreach (var alike in Clashes(cut))
            {
                var first = names[alike[0]];
                var shared = alike.Min(index => names[index].AsSpan().CommonPrefixLength(first));
                var word = first.AsSpan(0, shared).LastIndexOfAny(" -_/") + 1;
                var start =
                    tries == 0 && word > KeptStart ? word : shared - (shared > 0 && char.IsHighSurrogate(first[shared - 1]) ? 1 : 0);
                alike.ForEach(index =>
                    cut[index] = cutOne($"{string.Concat(first.EnumerateRunes().Take(KeptStart))}…{names[index][start..]}")
                );
            }
        }

        foreach (var (number, index) in Clashes(cut).SelectMany(alike => alike.Index()))
        {
            cut[index] = cutOne(FormattableString.Invariant($"#{number + 1} {cut[index]}"));
        }

        return cut;
    }

    /// <summary>As much of a name as fits a width in a picture.</summary>
    public static string Within(string name, double width) =>
        Enumerable.Range(2, 30).Reverse().Select(longest => Words.Label(name, longest)).FirstOrDefault(cut => WidthOf(cut) <= width, "…");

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
