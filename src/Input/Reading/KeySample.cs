using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Input.Merging;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Reading;

/// <summary>Counts products and periods, and keeps the first few keys to show.</summary>
internal sealed class KeySample
{
    private readonly List<ProductPeriodKey> _first = [];

    public long Count { get; private set; }

    public HashSet<string> Products { get; } = [];

    public HashSet<Period> Periods { get; } = [];

    public void Add(ProductPeriodKey key)
    {
        Products.Add(key.Product);
        Periods.Add(key.Period);
        if (Count++ < LotTally.Shown)
        {
            _first.Add(key);
        }
    }

    public static string Show(LoneKeys keys) =>
        keys.Count == 0
            ? "none"
            : string.Join(", ", keys.First.Select(key => $"({Wording.Quote(key.Product)}, {Wording.Quote(key.Period.Label)})"))
                + (keys.Count > keys.First.Length ? $" and {Wording.Number(keys.Count - keys.First.Length)} more" : "");

    public override string ToString() => Show(new LoneKeys(Count, [.. _first]));
}
