using System.Runtime.InteropServices;

namespace GotEval.Reports.Analysis;

/// <summary>Finds the products, or groups, whose recent scores are above their earlier ones.</summary>
/// <remarks>They are ranked by what the rise adds to the whole, since by the rise alone those that sell next to nothing would lead.</remarks>
internal sealed class Setbacks
{
    /// <summary>A rise of less than this share is rounding.</summary>
    private const double Slight = 1e-9;

    private readonly Dictionary<string, (Mean Earlier, Mean Recent)> _means = [];
    private double _recentDemand;

    /// <summary>How many were scored in both spans.</summary>
    public int Compared => _means.Values.Count(both => both is { Earlier.Demand: > 0, Recent.Demand: > 0 });

    /// <summary>How many were scored earlier and not recently.</summary>
    public int Gone => _means.Values.Count(both => both is { Earlier.Demand: > 0, Recent.Demand: 0 });

    /// <summary>How many were scored only recently.</summary>
    public int New => _means.Values.Count(both => both is { Earlier.Demand: 0, Recent.Demand: > 0 });

    public void Add(string name, bool isRecent, double score, double demand)
    {
        ref var both = ref CollectionsMarshal.GetValueRefOrAddDefault(_means, name, out _);
        ref var mean = ref isRecent ? ref both.Recent : ref both.Earlier;
        mean = new(mean.Cost + (score * demand), mean.Demand + demand);
        _recentDemand += isRecent ? demand : 0;
    }

    /// <summary>All that got worse, the costliest first.</summary>
    public List<Setback> Ranked() =>
        [
            .. _means
                .Where(one => one.Value.Recent.Score > one.Value.Earlier.Score * (1 + Slight))
                .Select(one => new Setback(
                    one.Key,
                    one.Value.Earlier.Score,
                    one.Value.Recent.Score,
                    one.Value.Recent.Demand / _recentDemand
                ))
                .OrderByDescending(setback => setback.Added)
                .ThenBy(setback => setback.Name, StringComparer.Ordinal),
        ];

    private readonly record struct Mean(double Cost, double Demand)
    {
        /// <summary>NaN with no demand, which no comparison passes.</summary>
        public double Score => Cost / Demand;
    }
}

/// <summary>A rise in the score of a product or group that has this share of the recent demand.</summary>
internal sealed record Setback(string Name, double Earlier, double Recent, double DemandShare)
{
    /// <summary>How much lower the whole recent score would be, had this one scored as it did earlier.</summary>
    public double Added => (Recent - Earlier) * DemandShare;
}
