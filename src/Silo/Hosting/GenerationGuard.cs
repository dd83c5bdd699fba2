using GotEval.Client.Clustering;
using GotEval.Grains.Work;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GotEval.Silo.Hosting;

/// <summary>Puts out any silo of an earlier <see cref="Generation"/> that joins, since the first release does not keep out by itself.</summary>
internal sealed partial class GenerationGuard(IClusterMembershipService membership, Retry retry, ILogger<GenerationGuard> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            foreach (
                var member in snapshot.Members.Values.Where(member => member.Status != SiloStatus.Dead && Generation.IsEarlier(member.Name))
            )
            {
                LogPutOut(member.SiloAddress);

                // If this fails, the next change of membership brings the silo up again.
                await retry
                    .RunAsync(
                        "put out a silo of an earlier release",
                        (Func<Task>)(() => membership.TryKill(member.SiloAddress)),
                        stoppingToken
                    )
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The silo {Silo} is of an earlier release, and is put out of the cluster. Upgrade it before it starts again"
    )]
    private partial void LogPutOut(SiloAddress silo);
}
