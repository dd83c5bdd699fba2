using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Running.Submitting;

/// <summary>Tells each shard of a new run which earlier results it may take cells from, and which cells it must solve regardless.</summary>
internal static class ReusePlan
{
    /// <summary>How many of the newest runs are looked at for one to reuse, when none is named.</summary>
    private const int RunsSearched = 8;

    /// <summary>Without an <paramref name="earlier"/> run, the donor is the newest that has some of the same cells.</summary>
    public static async Task<RunManifest> WithDonorsAsync(
        this RunManifest manifest,
        ScoreSettings settings,
        RunInfo? earlier,
        RunCatalog catalog,
        RunStore runs,
        CancellationToken cancellationToken
    )
    {
        var candidates = earlier is null
            ? catalog.ListAsync(before: null, cancellationToken).Take(RunsSearched)
            : new[] { earlier }.ToAsyncEnumerable();
        await foreach (
            var run in candidates
                .Where(run =>
                    (run.State == RunState.Completed || run == earlier) && run.Settings with { Unsold = settings.Unsold } == settings
                )
                .ConfigureAwait(false)
        )
        {
            if (await TryDonorAsync(manifest, run.Id, runs, cancellationToken).ConfigureAwait(false) is { } served)
            {
                return served;
            }
        }

        return manifest;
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

    /// <returns>Null unless the run has the same costs, and some of the same periods and models.</returns>
    private static async Task<RunManifest?> TryDonorAsync(
        RunManifest manifest,
        RunId run,
        RunStore runs,
        CancellationToken cancellationToken
    )
    {
        try
        {
            var donor = await runs.ReadManifestAsync(run, cancellationToken).ConfigureAwait(false);
            if (
                donor.Costs != manifest.Costs
                || !donor.Periods.Intersect(manifest.Periods).Any()
                || !donor.Series.Intersect(manifest.Series).Any()
            )
            {
                return null;
            }

            var results = (await runs.ReadSummaryAsync(run, cancellationToken).ConfigureAwait(false)).Results;
            return manifest with
            {
                Shards =
                [
                    .. manifest.Shards.Select(shard =>
                        shard with
                        {
                            Donors = [.. shard.Donors.Union(donor.ShardsBetween(shard.First, shard.Last).Select(index => results[index]))],
                        }
                    ),
                ],
            };
        }
        catch (DamagedBlobException)
        {
            // Reuse only saves time, so an earlier run that is damaged, or not yet summed up, must not stop a new one.
            return null;
        }
    }
}
