using GotEval.Contracts.Reading;
using GotEval.Grains.Work;
using GotEval.Running.Intake;
using GotEval.Running.Runs;
using GotEval.Storage.Blobs;

namespace GotEval.Grains.Readers;

/// <summary>Runs reading jobs on threads of their own, one for each core, so that the thread pool stays free for Orleans.</summary>
internal sealed class ReaderPool(
    IBlobStore blobs,
    LentFiles lent,
    IClusterMembershipService membership,
    ISiloStatusOracle self,
    EngineOptions options
) : IDisposable
{
    /// <summary>Bounds the silo's memory however many submissions there are.</summary>
    private readonly SemaphoreSlim _room = new(options.Workers);

    /// <summary>One job more than it has threads waits on each silo, so that none is idle while a reply travels.</summary>
    public SiloAddress[] Seats()
    {
        var silos = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active);
        var live = silos.Select(member => member.SiloAddress).DefaultIfEmpty(self.SiloAddress).ToList();
        return [.. Enumerable.Repeat(live, options.Workers + 1).SelectMany(round => round)];
    }

    public async Task<ReadOutcome> RunAsync(ReadJob job, CancellationToken cancellationToken)
    {
        await _room.WaitAsync(cancellationToken);
        try
        {
            return await Task.Factory.StartNew(
                new ReadWork(job, blobs, lent, cancellationToken).Run,
                cancellationToken,
                TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
                TaskScheduler.Default
            );
        }
        finally
        {
            _room.Release();
        }
    }

    public void Dispose() => _room.Dispose();
}
