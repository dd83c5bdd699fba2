using System.Runtime.InteropServices;
using GotEval.Client;

namespace GotEval.Reports.Analysis;

/// <summary>Splits the change in a weighted score between two spans into a part for each product. The parts add up to it.</summary>
/// <remarks>
/// The yardstick is the earlier score of the products that were scored in both spans. A product that comes or goes is set against it, and
/// so is demand that moves between the others. A new product therefore takes all the blame for what it brings.
/// </remarks>
internal sealed class ScoreChange
{
    private readonly Dictionary<string, (DemandSums Earlier, DemandSums Recent)> _products = [];

    public DemandSums Earlier { get; private set; }

    public DemandSums Recent { get; private set; }

    public void Add(in ProductOutcome outcome, bool isRecent)
    {
        ref var both = ref CollectionsMarshal.GetValueRefOrAddDefault(_products, outcome.Product, out _);
        var sums = DemandSums.Of(outcome);
        if (isRecent)
        {
            (both.Recent, Recent) = (both.Recent + sums, Recent + sums);
        }
        else
        {
            (both.Earlier, Earlier) = (both.Earlier + sums, Earlier + sums);
        }
    }

    /// <summary>With no earlier score the parts add up to the recent one. With no recent score they are all zero.</summary>
    public List<ChangePart> ByProduct()
    {
        var kept = _products
            .Values.Where(both => both is { Earlier.Scored: > 0, Recent.Scored: > 0 })
            .Aggregate((Earlier: default(DemandSums), Recent: default(DemandSums)), (sum, both) =>
                (sum.Earlier + both.Earlier, sum.Recent + both.Recent)
            );
        var usual = kept.Earlier.Score ?? Earlier.Score ?? 0;
        return [.. _products.Select(one => PartOf(one.Key, one.Value.Earlier, one.Value.Recent))];

        ChangePart PartOf(string product, DemandSums before, DemandSums now)
        {
            var share = now.Scored / Recent.Scored;
            var (own, moved) = (before.Score, now.Score) switch
            {
                ({ } was, { } score) => (
                    share * (score - was),
                    (share - (kept.Recent.Scored / Recent.Scored * before.Scored / kept.Earlier.Scored)) * (was - usual)
                ),
                (null, { } score) => (share * (score - usual), 0),
                ({ } was, null) when Recent.Scored > 0 => (before.Scored / Earlier.Scored * (usual - was), 0),
                _ => (0.0, 0.0),
            };
            return new(product, before, now, WithoutRounding(own), WithoutRounding(moved));
        }

        double WithoutRounding(double part) => Math.Abs(part) > 1e-12 * (usual + Recent.Score) ? part : 0;
    }
}

/// <summary>What a product, or a group of them, added to a weighted score.</summary>
/// <param name="Name">The product or group.</param>
/// <param name="Earlier">Its sums before.</param>
/// <param name="Recent">Its sums now.</param>
/// <param name="Own">What it added by scoring otherwise, or by coming or going.</param>
/// <param name="Moved">What it added by a change in its share of the demand.</param>
internal sealed record ChangePart(string Name, DemandSums Earlier, DemandSums Recent, double Own, double Moved)
{
    public double Added => Own + Moved;

    public ChangeKind Kind =>
        (Earlier.Scored > 0, Recent.Scored > 0) switch
        {
            (true, true) => Own > 0 ? ChangeKind.Rose
            : Own < 0 ? ChangeKind.Fell
            : ChangeKind.Same,
            (false, true) => ChangeKind.New,
            (true, false) => Recent.Demand > 0 ? ChangeKind.Lost : ChangeKind.NoDemand,
            _ => ChangeKind.NeverScored,
        };

    /// <summary>The recent demand that would have a score, were it covered as well as before.</summary>
    public double NewlyUnscored => ((Earlier.Coverage ?? 1) * Recent.Demand) - Recent.Scored;

    public static ChangePart Sum(string name, IEnumerable<ChangePart> parts) =>
        parts.Aggregate(new ChangePart(name, default, default, 0, 0), (sum, part) =>
            new(name, sum.Earlier + part.Earlier, sum.Recent + part.Recent, sum.Own + part.Own, sum.Moved + part.Moved)
        );
}

internal enum ChangeKind
{
    Rose,
    Fell,
    Same,

    /// <summary>Scored only now.</summary>
    New,

    /// <summary>Scored only before, though it still has demand.</summary>
    Lost,

    /// <summary>Scored only before, and has no demand on record now.</summary>
    NoDemand,
    NeverScored,
}
