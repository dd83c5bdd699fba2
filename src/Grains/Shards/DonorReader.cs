using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using GotEval.Grains.Work;
using GotEval.Storage;
using Microsoft.Extensions.Logging;

namespace GotEval.Grains.Shards;

/// <summary>Finds a shard's unchanged cells in an earlier run's results.</summary>
/// <remarks>A shard of a few scattered products can span all of that run, so nothing else of a donor is kept.</remarks>
internal sealed partial class DonorReader(ShardStore shards, EngineOptions options, ILogger<DonorReader> logger)
{
    /// <returns>The cells by fingerprint. Failed ones are left out, to be tried again.</returns>
    public async Task<Dictionary<UInt128, CellResult>> ReadAsync(ShardJob job, ProductPeriod[] shard, CancellationToken cancellationToken)
    {
        var donated = new Dictionary<UInt128, CellResult>();
        if (job.Shard.Donors.Length == 0)
        {
            return donated;
        }

        var fingerprint = new CellFingerprint(job, options.Measures);
        var wanted = shard.SelectMany(demand => demand.Forecasts.Select(forecast => fingerprint.Of(demand, forecast))).ToHashSet();
        foreach (var donor in job.Shard.Donors)
        {
            try
            {
                foreach (
                    var cell in (await shards.ReadResultAsync(donor, cancellationToken)).Where(cell =>
                        wanted.Contains(cell.Fingerprint) && cell.Score.Status != CellStatus.Failed
                    )
                )
                {
                    // As read, a plan is a slice that holds on to its whole blob.
                    donated[cell.Fingerprint] = cell with { Plan = new PackedPlan(cell.Plan.Bytes.ToArray()) };
                }
            }
            catch (DamagedBlobException)
            {
                LogUnusable(donor);
            }
        }

        return donated;
    }

    [LoggerMessage(LogLevel.Warning, "The earlier result {Result} is missing or damaged, so its cells are solved again")]
    private partial void LogUnusable(string result);
}
