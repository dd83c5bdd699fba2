using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Checks;

/// <summary>Ids are text, so <c>007</c> and <c>7</c> are two products. But such a pair is often one that was typed in two ways.</summary>
internal static class TwinCheck
{
    /// <summary>The note on the first such pair in ordinal order, if there is one.</summary>
    public static string? Note(IReadOnlyCollection<string> products) =>
        FirstPair(products, products.Count) is not null
        && FirstPair(products.Order(StringComparer.Ordinal), products.Count) is var (one, other)
            ? $"The products {Wording.Quote(one)} and {Wording.Quote(other)} look alike, but are kept apart. "
                + "If they are one, spell it one way."
            : null;

    private static (string, string)? FirstPair(IEnumerable<string> products, int count)
    {
        var seen = new Dictionary<string, string>(count, StringComparer.OrdinalIgnoreCase);
        foreach (var name in products)
        {
            var plain = FieldText.Narrow(name).TrimEnd('.');
            plain = FieldText.WholeNumber(plain) ?? plain;
            if (!seen.TryAdd(plain, name))
            {
                return (seen[plain], name);
            }
        }

        return null;
    }
}
