using System.Text;
using GotEval.Input.Fields;

namespace GotEval.Input.Ids;

/// <summary>The products that the user drops. As everywhere, a product matches only as it is spelled.</summary>
internal sealed class IgnoredProducts(IEnumerable<string> ids)
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _ids = ids.Select(id =>
            FieldText.Compose(FieldText.Trim(id).ToString())
        )
        .Where(id => id.Length > 0)
        .ToHashSet()
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public bool Contains(ReadOnlySpan<char> product) =>
        _ids.Contains(Ascii.IsValid(product) ? product : FieldText.Compose(product.ToString()));
}
