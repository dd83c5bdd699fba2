using System.Text;
using GotEval.Input.Fields;

namespace GotEval.Running.Runs;

/// <summary>Part of a product's id as a user typed it, in any case and Unicode form.</summary>
internal sealed class TypedProduct(string typed)
{
    private readonly string _folded = Fold(FieldText.Trim(typed).ToString());

    public bool IsPartOf(string id) => (Ascii.IsValid(id) ? id : Fold(id)).Contains(_folded, StringComparison.OrdinalIgnoreCase);

    public bool IsWholeOf(string id) => Fold(id) == _folded;

    /// <summary>By way of upper case, which has one sigma. The invariant culture leaves the German and Turkish letters alone.</summary>
    private static string Fold(string text) =>
        FieldText
            .Narrow(text)
            .ToUpperInvariant()
            .ToLowerInvariant()
            .Replace("ß", "ss", StringComparison.Ordinal)
            .Replace('İ', 'i')
            .Replace('ı', 'i');
}
