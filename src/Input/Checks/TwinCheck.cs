using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Checks;

/// <summary>Ids are text, so <c>007</c> and <c>7</c> are two products. But such a pair is often one that was typed in two ways.</summary>
internal static class TwinCheck
{
    /// <summary>The note on the first such pair in ordinal order, if there is one.</summary>
    public static string? Note(IReadOnlyCollection<string> products) =>
        FirstPair(Suspects(products).Order(StringComparer.Ordinal)) is var (one, other)
            ? $"The products {Wording.Quote(one)} and {Wording.Quote(other)} look alike, but are kept apart. "
                + "If they are one, spell it one way."
            : null;

    /// <summary>Those that share a hash, which takes far less memory to find out than a table of all names.</summary>
    private static IEnumerable<string> Suspects(IReadOnlyCollection<string> products)
    {
        var hashes = new int[products.Count];
        foreach (var (index, name) in products.Index())
        {
            hashes[index] = HashOf(name);
        }

        Array.Sort(hashes);
        var shared = hashes.Where((hash, index) => index > 0 && hashes[index - 1] == hash).ToHashSet();
        return shared.Count == 0 ? [] : products.Where(name => shared.Contains(HashOf(name)));

        static int HashOf(string name) => StringComparer.OrdinalIgnoreCase.GetHashCode(Plain(name));
    }

    private static (string, string)? FirstPair(IEnumerable<string> products)
    {
        var seen = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in products)
        {
            if (!seen.TryAdd(Plain(name), name))
            {
                return (seen[Plain(name)], name);
            }
        }

        return null;
    }

    private static string Plain(string name)
    {
        var plain = FieldText.Narrow(name).TrimEnd('.');
        return FieldText.WholeNumber(plain) ?? plain;
    }
}
