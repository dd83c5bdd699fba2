using GotEval.Client;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring;

namespace GotEval.Reports.Analysis;

/// <summary>Where each series and model of a run moves demand.</summary>
internal sealed class RunDigest(FlowSums[] sums, Geography geography)
{
    private readonly LanePrices _prices = new(geography);

    public Geography Geography => geography;

    public static async Task<RunDigest> ReadAsync(RunResults results, CancellationToken cancellationToken) =>
        new(await results.Stored.ReadFlowsAsync(cancellationToken), await results.ReadGeographyAsync(cancellationToken));

    public Flows FlowsOf(Series series) => FlowsOf(Array.FindAll(sums, one => one.Series == series));

    /// <summary>Over all the model's horizons.</summary>
    public Flows FlowsOf(string model) => FlowsOf(Array.FindAll(sums, one => one.Series.Model == model));

    private Flows FlowsOf(FlowSums[] parts)
    {
        if (parts is [var only])
        {
            return new Flows(only, _prices);
        }

        var all = new FlowTally(geography.Locales.Count, dense: false);
        Array.ForEach(parts, all.Add);
        return new Flows(all.ToSums(default), _prices);
    }
}
