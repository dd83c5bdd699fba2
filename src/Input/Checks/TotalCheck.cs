using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Checks;

/// <summary>Warns of a product or locale whose actuals are the sum of the others', so that every unit counts twice.</summary>
/// <remarks>
/// Each keeps one sum of its actuals, weighted irregularly by where and when they fall. A total's equals that of the rest, and
/// chance all but never makes it so. Such sums can be merged in any order.
/// </remarks>
internal sealed class TotalCheck(Geography geography)
{
    /// <summary>How many levels of sums a hierarchy may have below its total.</summary>
    private const int MostLevels = 4;

    /// <summary>With fewer values, one may be the sum of the others by chance.</summary>
    private const int LeastValues = 4;

    private readonly double[] _weights = [.. Enumerable.Range(0, geography.Locales.Count).Select(Weight)];
    private readonly Sum[] _locales = new Sum[geography.Locales.Count];
    private readonly Dictionary<string, Sum> _products = [];
    private Period _period;
    private int _periods;
    private int _cells;

    /// <summary>Takes the next product and period, in order of period.</summary>
    [MethodImpl(Hot.Loop)]
    public void Add(ProductPeriod demand)
    {
        if (demand.Actuals is not var (locales, values))
        {
            return;
        }

        (_periods, _period) = (_periods + (demand.Key.Period == _period ? 0 : 1), demand.Key.Period);
        var (ofCell, sum, count) = (Weight(_cells++), 0.0, 0);
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i]))
            {
                var locale = locales[i] % _locales.Length;
                sum += values[i] * _weights[locale];
                _locales[locale].Add(values[i] * ofCell, 1);
                count++;
            }
        }

        ref var product = ref CollectionsMarshal.GetValueRefOrAddDefault(_products, demand.Key.Product, out _);
        product.Add(sum * Weight(-_periods), count);
        product.IsScored |= demand.Forecasts.Length > 0;
    }

    public IEnumerable<string> Notes()
    {
        // A total among the products does no harm while nothing forecasts it.
        var products = TotalsAmong([.. _products.Where(entry => entry.Value.Value > 0).Select(entry => (entry.Key, entry.Value))])
            .FindAll(id => _products[id].IsScored);
        var locales = TotalsAmong([.. geography.Locales.Select(locale => locale.Id).Zip(_locales).Where(entry => entry.Second.Value > 0)]);
        return new[] { Note("product", products), Note("locale", locales) }.OfType<string>();
    }

    /// <summary>A number from 1 to 2 with no simple relation to those of other indices.</summary>
    private static double Weight(int index) => 1 + (Math.Abs(Math.Sin(index + 0.5) * 43_758.5453) % 1);

    private static string? Note(string noun, List<string> totals)
    {
        if (totals is not [var first, ..])
        {
            return null;
        }

        var options = string.Join(' ', totals.Take(5).Select(id => $"--ignore-{noun} {Wording.Argument(id)}"));
        return totals.Count == 1
            ? $"The {noun} {Wording.Quote(first)} looks like the sum of the others, so each unit counts twice. Drop it with {options}."
            : $"The {noun}s {Wording.List(totals, 5)} look like sums of the others, so each unit counts more than once. "
                + $"Drop them with {options}.";
    }

    private static List<string> TotalsAmong(List<(string Id, Sum Sum)> members)
    {
        if (members.Count < 2)
        {
            return [];
        }

        var (all, top) = (members.Sum(member => member.Sum.Value), members.MaxBy(member => member.Sum.Value));

        // Only a large member can be a sum, which spares looking at most names.
        var named = members.FindAll(member =>
            member.Sum.Value >= all / Math.Min(members.Count, 1000) && (TotalLabel.Marks(member.Id) || IsAll(member.Id))
        );
        var ofNamed = named.Sum(member => member.Sum.Value);
        var isPlainlyNamed = named.Exists(member => member.Sum.Value == top.Sum.Value && (TotalLabel.Is(member.Id) || IsAll(member.Id)));
        var isLargest = members.Count(member => member.Sum.Value >= top.Sum.Value * (1 - 1e-6)) == 1;
        return isPlainlyNamed || (named.Count > 0 && IsMultiple(ofNamed, all - ofNamed, 0.005))
                ? [.. named.OrderByDescending(member => member.Sum.Value).Select(member => member.Id)]
            : isLargest && top.Sum.Count >= LeastValues && IsMultiple(all - top.Sum.Value, top.Sum.Value, 1e-9) ? [top.Id]
            : [];
    }

    private static bool IsAll(string id) =>
        id is ['a' or 'A', ..]
        && LabelWords.Of(id) is ["all" or "alle"] or ["all", "products" or "items" or "skus" or "stores" or "locations"];

    private static bool IsMultiple(double whole, double part, double tolerance) =>
        Enumerable.Range(1, MostLevels).Any(times => Math.Abs(whole - (times * part)) <= tolerance * whole);

    private struct Sum
    {
        public double Value;
        public long Count;
        public bool IsScored;

        public void Add(double value, int count) => (Value, Count) = (Value + value, Count + count);
    }
}
