using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Running.Submitting;

/// <summary>Tells each shard of a new run which earlier results it may take cells from, and which cells it must solve regardless.</summary>
internal static class ReusePlan
{
    public static async Task<RunManifest> WithDonorsAsync(
        this RunManifest manifest,
        ScoreSettings settings,
        RunInfo? earlier,
        RunStore runs,
        CancellationToken cancellationToken
    )
    {
        if (earlier is not { State: RunState.Completed } || earlier.Settings != settings)
        {
            return manifest;
        }

        try
        {
            var donor = await runs.ReadManifestAsync(earlier.Id, cancellationToken).ConfigureAwait(false);
            var results = (await runs.ReadSummaryAsync(earlier.Id, cancellationToken).ConfigureAwait(false)).Results;
            return donor.Costs != manifest.Costs
                ? manifest
                : manifest with
                {
                    Shards =
                    [
                        .. manifest.Shards.Select(shard =>
                            shard with
                            {
                                Donors = [.. donor.ShardsBetween(shard.First, shard.Last).Select(index => results[index])],
                            }
                        ),
                    ],
                };
        }
        catch (DamagedBlobException)
        {
            // Reuse only saves time, so a damaged earlier run must not stop a new one.
            return manifest;
        }
    }

    /// <exception cref="NotFoundException">A product or period has no cell in the selection.</exception>
    public static async Task<RunManifest> WithSolveAgainAsync(
        this RunManifest manifest,
        CellSelection selection,
        ShardStore store,
        CancellationToken cancellationToken
    )
    {
        if (selection is { Products: [], Periods: [] })
        {
            return manifest;
        }

        var shards = manifest.Shards.ToArray();
        var (unseenProducts, unseenPeriods) = (selection.Products.ToHashSet(), selection.Periods.ToHashSet());
        foreach (var index in manifest.ShardsOf(selection))
        {
            var stored = await store.ReadDemandAsync(shards[index].Input, cancellationToken).ConfigureAwait(false);
            foreach (var demand in stored.Groups.ToArray().Where(demand => demand.Cells > 0 && selection.Covers(demand.Key)))
            {
                unseenProducts.Remove(demand.Key.Product);
                unseenPeriods.Remove(demand.Key.Period);
                shards[index] = shards[index] with { SolveAgain = selection };
            }
        }

        var unseen = unseenProducts
            .Select(product => $"product '{product}'")
            .Concat(unseenPeriods.Select(period => $"period '{period}'"))
            .ToList();
        return unseen.Count == 0
            ? manifest with
            {
                Shards = shards,
            }
            : throw new NotFoundException(
                $"The run has no cell to solve again for {string.Join(" or ", unseen)}. Give them as its scores.csv spells them."
            );
    }
}
