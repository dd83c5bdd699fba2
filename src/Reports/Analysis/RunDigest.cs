using GotEval.Client;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Reports.Markup;
using GotEval.Scoring.Plans;

namespace GotEval.Reports.Analysis;

/// <summary>Where each series and model of a run moves demand.</summary>
internal sealed class RunDigest(FlowSums[] sums, Geography geography)
{
    private readonly LocaleNames _names = new(geography.Locales);
    private readonly ILookup<string, FlowSums> _byModel = sums.ToLookup(one => one.Series.Model);

    public Geography Geography => geography;

    public static async Task<RunDigest> ReadAsync(RunResults results, IReadOnlySet<string>? models, CancellationToken cancellationToken) =>
        new(await results.Stored.ReadFlowsAsync(models, cancellationToken), await results.ReadGeographyAsync(cancellationToken));

    public Flows FlowsOf(Series series) => FlowsOf([.. _byModel[series.Model].Where(one => one.Series == series)], overlap: 1);

    /// <summary>Over all the model's horizons, of which so many forecast the average period.</summary>
    public Flows FlowsOf(string model, double overlap) => FlowsOf([.. _byModel[model]], overlap);

    private Flows FlowsOf(FlowSums[] parts, double overlap)
    {
        if (parts is [var only])
        {
            return Flows.Of(only, _names);
        }

        var all = new FlowTally(geography.Locales.Count, dense: false);
        Array.ForEach(parts, all.Add);
        return Flows.Of(all.ToSums(default), _names, overlap);
    }
}
