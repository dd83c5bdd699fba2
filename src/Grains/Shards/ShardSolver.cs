using GotEval.Contracts.Demand;
using GotEval.Contracts.Grains;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Grains.Shards;

/// <summary>Gets each cell of a shard a result: an earlier one if the cell is unchanged, or else from its product-period grain.</summary>
internal static class ShardSolver
{
    /// <summary>Enough calls in flight that a worker rarely sleeps between two short solves.</summary>
    private const int CallsPerWorker = 64;

    public static async Task<(CellResult[] Cells, int Solved)> SolveAsync(
        ShardJob job,
        ProductPeriod[] shard,
        Dictionary<UInt128, CellResult> donated,
        IGrainFactory grains,
        EngineOptions options,
        CancellationToken cancellationToken
    )
    {
        // The dispatcher's placement hint would otherwise be copied into every call.
        RequestContext.Clear();
        var cells = new CellResult[job.Shard.Cells];
        var fingerprint = new CellFingerprint(job, options.Measures);
        var execution = Guid.NewGuid().ToString("n");
        var solved = 0;
        await foreach (
            var (unsolved, results) in Unsolved().SelectAhead(CallsPerWorker * options.Workers, CallGrainAsync, cancellationToken)
        )
        {
            for (var index = 0; index < unsolved.Places.Count; index++)
            {
                var (position, hash) = unsolved.Places[index];
                cells[position] = new CellResult(results.Scores[index], hash, results.Plans[index]);
                solved++;
            }
        }

        return (cells, solved);

        IEnumerable<UnsolvedCells> Unsolved()
        {
            var position = 0;
            foreach (var demand in shard)
            {
                var mayReuse = job.Shard.SolveAgain?.Covers(demand.Key) != true;
                var forecasts = new List<SeriesForecast>(demand.Forecasts.Length);
                var places = new List<(int, UInt128)>(demand.Forecasts.Length);
                foreach (var forecast in demand.Forecasts)
                {
                    var hash = fingerprint.Of(demand, forecast);
                    if (mayReuse && donated.TryGetValue(hash, out var earlier))
                    {
                        cells[position] = earlier;
                    }
                    else
                    {
                        forecasts.Add(forecast);
                        places.Add((position, hash));
                    }

                    position++;
                }

                if (places.Count > 0)
                {
                    yield return new UnsolvedCells(demand with { Forecasts = [.. forecasts] }, places);
                }
            }
        }

        async Task<(UnsolvedCells, SolvedCells)> CallGrainAsync(UnsolvedCells unsolved)
        {
            // Escaped because Orleans logs grain keys.
            var (period, product) = unsolved.Demand.Key;
            var grain = grains.GetGrain<IProductPeriodGrain>(
                $"{execution}/{Uri.EscapeDataString(period.Label)}/{Uri.EscapeDataString(product)}"
            );
            return (unsolved, await grain.Solve(unsolved.Demand, job, cancellationToken));
        }
    }

    /// <summary>The forecasts of one product and period that need solving, and where in the shard their results go.</summary>
    private sealed record UnsolvedCells(ProductPeriod Demand, List<(int Position, UInt128 Fingerprint)> Places);
}
