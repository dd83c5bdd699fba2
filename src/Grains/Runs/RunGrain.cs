using GotEval.Contracts;
using Orleans.Concurrency;

namespace GotEval.Grains;

/// <inheritdoc cref="IRunGrain"/>
/// <remarks>It holds no state that matters: a new activation picks the run up from the store.</remarks>
[Reentrant]
internal sealed class RunGrain(RunDriver driver) : Grain, IRunGrain, IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    private readonly BackgroundWork<string?> _work = new();
    private RunCounts _counts = new();

    public async Task<RunProgress> Advance(TimeSpan wait)
    {
        // A silo's supervisor calls at least once a minute, so only a grain whose run has ended is collected.
        var id = RunId.Parse(this.GetPrimaryKeyString());
        var ended = await _work.AdvanceAsync(stop => driver.DriveAsync(id, _counts = new(), stop), wait < LongestWait ? wait : LongestWait);
        return new RunProgress(_counts.Solved, _counts.Reused, ended is not null, ended is null ? null : await ended);
    }

    public void Dispose() => _work.Dispose();
}
