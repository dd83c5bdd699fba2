using GotEval.Contracts;
using GotEval.Contracts.Grains;
using GotEval.Contracts.Runs;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using Orleans.Runtime.Placement;

namespace GotEval.Grains.Runs;

/// <summary>Hands a run's shards to silos as they have room, so fast silos take more and a new silo gets work at once.</summary>
internal sealed class ShardDispatcher(
    IGrainFactory grains,
    IClusterMembershipService membership,
    ISiloStatusOracle self,
    Retry retry,
    EngineOptions options
)
{
    private static readonly TimeSpan LookForNewSilos = TimeSpan.FromSeconds(1);

    /// <returns>Each shard's outcome, in the manifest's order.</returns>
    public async Task<ShardOutcome[]> RunShardsAsync(
        RunInfo run,
        RunManifest manifest,
        bool isResumed,
        RunCounts counts,
        CancellationToken cancellationToken
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var outcomes = new ShardOutcome[manifest.Shards.Count];
        var inFlight = new List<(Task<ShardOutcome> Work, int Shard, SiloAddress Silo)>();
        var next = 0;

        // The last driver may have died of a shard that it had in flight, and those are the first that have no result.
        var suspects = isResumed ? options.ShardsPerSilo : 0;
        try
        {
            while (next < outcomes.Length || inFlight.Count > 0)
            {
                while (next < outcomes.Length && SiloWithRoom(inFlight.Select(shard => shard.Silo)) is { } silo)
                {
                    var job = manifest.JobFor(next, run) with { IsSuspect = suspects > 0 };
                    inFlight.Add((RunShardAsync(job, silo, stop.Token), next++, silo));
                }

                await Task.WhenAny([.. inFlight.Select(shard => shard.Work), Task.Delay(LookForNewSilos, cancellationToken)]);
                cancellationToken.ThrowIfCancellationRequested();
                foreach (var ended in inFlight.Where(shard => shard.Work.IsCompleted).ToList())
                {
                    outcomes[ended.Shard] = await ended.Work;
                    counts.Add(manifest.Shards[ended.Shard], outcomes[ended.Shard]);
                    suspects -= outcomes[ended.Shard].WasFound ? 0 : 1;
                    inFlight.Remove(ended);
                }
            }

            return outcomes;
        }
        finally
        {
            await stop.CancelAsync();

            // When this silo is leaving, the run's next driver will want these shards.
            foreach (var shard in self.CurrentStatus == SiloStatus.Active ? inFlight : [])
            {
                grains.GetGrain<IShardGrain>(manifest.JobFor(shard.Shard, run).GrainKey).Abandon().Ignore();
            }
        }
    }

    /// <summary>Computes a finished shard's result again, under the same name.</summary>
    public Task<ShardOutcome> RepairAsync(ShardJob job, ShardOutcome lost, CancellationToken cancellationToken) =>
        RunShardAsync(job with { Repair = lost.Result }, self.SiloAddress, cancellationToken);

    private SiloAddress? SiloWithRoom(IEnumerable<SiloAddress> busy)
    {
        var load = busy.CountBy(silo => silo).ToDictionary();
        return membership
            .CurrentSnapshot.Members.Values.Where(member =>
                member.Status == SiloStatus.Active && load.GetValueOrDefault(member.SiloAddress) < options.ShardsPerSilo
            )
            .MinBy(member => load.GetValueOrDefault(member.SiloAddress))
            ?.SiloAddress;
    }

    private async Task<ShardOutcome> RunShardAsync(ShardJob job, SiloAddress silo, CancellationToken cancellationToken)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        return await retry.RunAsync($"score the shard {job.Shard.Input}", TryAsync, cancellationToken);

        async Task<ShardOutcome> TryAsync()
        {
            try
            {
                return await grains.RunShardAsync(job, cancellationToken);
            }
            catch (Exception error) when (error is not IOException)
            {
                // A silo that reports a fault of the store is alive.
                job = job with { IsSuspect = true };
                throw;
            }
        }
    }
}
