using GotEval.Contracts.Grains;
using GotEval.Contracts.Scores;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using GotEval.Storage;
using Orleans.Concurrency;

namespace GotEval.Grains.Shards;

/// <summary>Has product-period grains solve the cells of a shard that no earlier result serves.</summary>
internal static class ShardSolver
{
    /// <summary>Some milliseconds of solving, beside which a grain's call costs little: 272 cells of 52 locales, or 16 of 900.</summary>
    private const double BatchWork = 28_000;

    /// <summary>Energy takes this many cells at once.</summary>
    private const int Lanes = 8;

    public static async Task SolveAsync(
        ShardDraft draft,
        int[] open,
        IGrainFactory grains,
        EngineOptions options,
        CancellationToken cancellationToken
    )
    {
        // The dispatcher's placement hint would otherwise be copied into every call.
        RequestContext.Clear();
        var execution = Guid.NewGuid().ToString("n");
        var batches = open.Chunk(BatchSize(open.Length, draft.Costs.Geography.Places, options.Workers));
        await foreach (var (cells, solved) in batches.SelectAhead(2 * options.Workers, CallGrainAsync, cancellationToken))
        {
            draft.Set(cells, solved);
        }

        async Task<(int[], SolvedCells)> CallGrainAsync(int[] cells)
        {
            // Escaped because Orleans logs grain keys.
            var (_, product, period) = draft.Demand.KeyOf(cells[0]);
            var grain = grains.GetGrain<IProductPeriodGrain>(
                $"{execution}/{Uri.EscapeDataString(period.Label)}/{Uri.EscapeDataString(product)}"
            );
            return (cells, await grain.Solve(draft.Demand, cells.AsImmutable(), draft.Job, cancellationToken));
        }
    }

    /// <summary>Few cells are still spread over all cores, since a solver may be slow.</summary>
    private static int BatchSize(int cells, int locales, int workers)
    {
        var size = Math.Min((int)Math.Ceiling(BatchWork / CellWork.Of(locales)), (cells + workers - 1) / workers);
        return size < Lanes ? Math.Max(size, 1) : (size + Lanes - 1) / Lanes * Lanes;
    }
}
