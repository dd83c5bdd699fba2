using GotEval.Contracts.Demand;
using GotEval.Input.Sorting;

namespace GotEval.Input.Merging;

/// <summary>Merges the copies of one product and period's actuals. A known value fills in for an unknown one.</summary>
internal sealed class ActualCopies(int places, RepeatedRows repeats)
{
    private readonly ushort[] _copyPlaces = new ushort[places];
    private readonly double[] _copyValues = new double[places];
    private readonly double?[] _merged = new double?[places];
    private readonly List<ushort> _places = [];

    /// <summary>Room for the next copy.</summary>
    public DemandRows Room(int count) => new(_copyPlaces.AsSpan(0, count), _copyValues.AsSpan(0, count));

    public void Merge(DemandRows copy, ReadOnlySpan<DemandRow> cell, int vector)
    {
        for (var i = 0; i < copy.Count; i++)
        {
            var (place, value) = (copy.Locales[i], copy.Values[i]);
            if (_merged[place] is null)
            {
                _places.Add(place);
            }

            if (_merged[place] is not { } earlier || double.IsNaN(earlier))
            {
                _merged[place] = value;
            }
            else if (!double.IsNaN(value) && value != earlier)
            {
                repeats.Disagree(cell, place, vector, earlier, value);
            }
        }
    }

    public void MoveTo(DemandShard shard)
    {
        _places.Sort();
        var actuals = shard.AddActuals(_places.Count);
        for (var i = 0; i < actuals.Count; i++)
        {
            (actuals.Locales[i], actuals.Values[i], _merged[_places[i]]) = (_places[i], _merged[_places[i]]!.Value, null);
        }

        _places.Clear();
    }
}
