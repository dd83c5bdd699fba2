using GotEval.Contracts;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.Logging;

namespace GotEval.Grains.Runs;

/// <summary>Calls the grain of each run that is marked as unfinished, and clears the marks that a crash left behind.</summary>
internal sealed partial class RunReviver(
    IBlobStore blobs,
    RunStore runs,
    IGrainFactory grains,
    TimeProvider time,
    ILogger<RunReviver> logger
)
{
    /// <summary>A run is marked just before its record is written, so a young mark without a record is a submission under way.</summary>
    private static readonly TimeSpan SubmissionGrace = TimeSpan.FromHours(1);

    /// <summary>A run that cannot be reached makes this throw, but only after all the others have had their turn.</summary>
    public async Task ReviveAllAsync() =>
        await Task.WhenAll((await blobs.ListAsync(Layout.Active, CancellationToken.None).ToListAsync()).Select(ReviveAsync));

    private async Task ReviveAsync(BlobEntry mark)
    {
        if (!RunId.TryParse(mark.Name[Layout.Active.Length..], out var id))
        {
            return;
        }

        try
        {
            var run = await runs.FindAsync(id, CancellationToken.None);
            if (run is { HasEnded: false })
            {
                await grains.GetGrain<IRunGrain>(id.ToString()).Advance(TimeSpan.Zero);
            }
            else if (run is not null || time.GetUtcNow() - mark.Modified > SubmissionGrace)
            {
                await blobs.DeleteAsync(mark.Name, CancellationToken.None);
            }
        }
        catch (StoreException error)
        {
            LogSkipped(id, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Run {Run} cannot be resumed: {Reason}")]
    private partial void LogSkipped(RunId run, string reason);
}
