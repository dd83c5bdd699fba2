using GotEval.Contracts;
using GotEval.Grains.Work;
using Orleans.Concurrency;

namespace GotEval.Grains.Runs;

/// <inheritdoc cref="IRunGrain"/>
/// <remarks>It holds no state that matters: a new activation picks the run up from the store.</remarks>
[Reentrant]
internal sealed class RunGrain(RunDriver driver, WorkUnderWay all) : Grain, IRunGrain, IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private readonly BackgroundWork<string?> _work = new(all);
    private RunCounts _counts = new();

    public async Task<RunProgress> Advance(TimeSpan wait)
    {
        // Orleans would take a grain that nobody calls for idle, however busy its background work is.
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        var ended = await _work.AdvanceAsync(DriveAsync, wait < LongestWait ? wait : LongestWait);
        return new RunProgress(_counts.Solved, _counts.Reused, ended is not null, ended is null ? null : await ended);
    }

    public void Dispose() => _work.Dispose();

    private async Task<string?> DriveAsync(CancellationToken deactivated)
    {
        try
        {
            return await driver.DriveAsync(RunId.Parse(this.GetPrimaryKeyString()), _counts = new(), deactivated);
        }
        finally
        {
            // Whoever calls later must get a fresh look at the store, not this outcome.
            GrainContext.Deactivate(
                new DeactivationReason(DeactivationReasonCode.ApplicationRequested, "The run is no longer driven."),
                CancellationToken.None
            );
        }
    }
}
