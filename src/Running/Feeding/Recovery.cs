using GotEval.Contracts.Scorecards;
using GotEval.Running.Scorecards;
using GotEval.Running.Sources;

namespace GotEval.Running.Feeding;

/// <summary>Gives a scorecard the layers of all runs that entered it before it kept any, and with them the cells that were lost.</summary>
internal static class Recovery
{
    public static async Task RecoverAsync(this MergePlan plan, ScorecardDraft draft, CancellationToken cancellationToken)
    {
        var (card, found) = (draft.Card, new List<Layer>());
        foreach (var night in card.Completed.GroupBy(night => night.Origin).Where(runs => runs.First().Ended < card.SourcesSince))
        {
            // Any run of a night has its files' rows, once its corrections are taken off.
            foreach (var run in night.Where(run => !run.Merged).Concat(night.Where(run => run.Merged)))
            {
                if (await draft.RunLayers.OfRunAsync(run.Run, only: null, cancellationToken).ConfigureAwait(false) is { } layers)
                {
                    found.AddRange(layers);
                    break;
                }
            }
        }

        foreach (var period in found.GroupBy(layer => layer.StoredAs))
        {
            var before = await draft.ReadLayersAsync(period.Key, cancellationToken).ConfigureAwait(false);
            var replayed = period.Select(layer => layer.Arrival).ToHashSet();
            var after = LayerStack.InOrder(period).Aggregate(new List<Layer>(), (layers, layer) => LayerStack.Add(layers, layer).After);
            await plan.SetLayersAsync(
                    period.Key,
                    before,
                    LayerStack.InOrder([.. after, .. before.Where(layer => !replayed.Contains(layer.Arrival))]),
                    touching: null,
                    cancellationToken
                )
                .ConfigureAwait(false);
        }
    }
}
