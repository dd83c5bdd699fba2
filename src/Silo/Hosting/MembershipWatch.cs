using GotEval.Contracts.Grains;
using GotEval.Grains.Work;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GotEval.Silo.Hosting;

/// <summary>Wakes the supervisor whenever silos come or go, so that an orphaned run need not wait for its reminder.</summary>
internal sealed partial class MembershipWatch(
    IClusterMembershipService membership,
    ILocalSiloDetails self,
    IGrainFactory grains,
    Retry retry,
    ILogger<MembershipWatch> logger
) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            // Every silo sees the change, and one call is enough.
            var first = snapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Min(member => member.SiloAddress);
            if (self.SiloAddress.Equals(first))
            {
                await WakeSupervisorAsync(stoppingToken);
            }
        }
    }

    private async Task WakeSupervisorAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                await retry.RunAsync(
                    "resume unfinished runs",
                    () => grains.GetGrain<ISupervisorGrain>(0).Watch().WaitAsync(stoppingToken),
                    stoppingToken
                );
                return;
            }
            catch (Exception error)
            {
                // The reminder may not exist yet, so nothing else would try again.
                stoppingToken.ThrowIfCancellationRequested();
                LogUnsupervised(error.Message);
                await Task.Delay(TimeSpan.FromMinutes(1), stoppingToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "Unfinished runs cannot be resumed just now: {Reason}")]
    private partial void LogUnsupervised(string reason);
}
