using GotEval.Contracts.Grains;
using GotEval.Contracts.Reading;
using GotEval.Grains.Work;
using Orleans.Concurrency;
using Orleans.Placement;

namespace GotEval.Grains.Readers;

/// <inheritdoc cref="IReaderGrain"/>
/// <remarks>Random placement follows the dispatcher's hint while that silo lives.</remarks>
[Reentrant, RandomPlacement]
internal sealed class ReaderGrain(ReaderPool readers, EngineOptions options, WorkUnderWay all) : Grain, IReaderGrain, IDisposable
{
    private readonly BackgroundWork<ReadOutcome> _work = new(all);

    public async Task<ReadOutcome?> Advance(ReadJob job)
    {
        if (await _work.AdvanceAsync(stop => readers.RunAsync(job, stop), options.PollWait) is not { } ended)
        {
            return null;
        }

        DeactivateOnIdle();
        return await ended;
    }

    public async Task Abandon()
    {
        _work.Stop();
        await _work.AdvanceAsync(Task.FromCanceled<ReadOutcome>, options.PollWait);
        DeactivateOnIdle();
    }

    public Task<SiloAddress[]> Seats() => Task.FromResult(readers.Seats());

    public void Dispose() => _work.Dispose();
}
