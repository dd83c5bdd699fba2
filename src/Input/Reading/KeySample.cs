using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Reading;

/// <summary>Counts products and periods, and keeps the first few keys to show.</summary>
internal sealed class KeySample
{
    private const int Shown = 3;

    private readonly List<ProductPeriodKey> _first = [];

    public long Count { get; private set; }

    public HashSet<string> Products { get; } = [];

    public HashSet<Period> Periods { get; } = [];

    public void Add(ProductPeriodKey key)
    {
        Products.Add(key.Product);
        Periods.Add(key.Period);
        if (Count++ < Shown)
        {
            _first.Add(key);
        }
    }

    public override string ToString() =>
        Count == 0
            ? "none"
            : string.Join(", ", _first.Select(key => $"({Wording.Quote(key.Product)}, {Wording.Quote(key.Period.Label)})"))
                + (Count > Shown ? $" and {Wording.Number(Count - Shown)} more" : "");
}
