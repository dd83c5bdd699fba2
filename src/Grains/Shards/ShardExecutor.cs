using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;
using Microsoft.Extensions.Logging;

namespace GotEval.Grains.Shards;

/// <summary>Makes sure that a shard's result exists. Running it twice, or on two silos at once, is harmless.</summary>
internal sealed partial class ShardExecutor(
    ShardStore shards,
    AttemptStore attempts,
    ShardWorker worker,
    EngineOptions options,
    ILogger<ShardExecutor> logger
) : IDisposable
{
    /// <summary>Bounds the silo's memory however many runs there are.</summary>
    private readonly SemaphoreSlim _room = new(2 * options.ShardsPerSilo);

    public async Task<ShardOutcome> ExecuteAsync(ShardJob job, CancellationToken cancellationToken)
    {
        var name = job.Repair
            ?? (job.Shard.SolveAgain is null ? options.Measures.SharedResultOf(job) : options.Measures.PrivateResultOf(job));
        var damaged = job.Repair is not null;
        try
        {
            if (!damaged && await shards.FindResultAsync(name, cancellationToken) is { } origin)
            {
                return new ShardOutcome(name, origin.Run == job.Run ? origin.Solved : 0) { WasFound = true };
            }
        }
        catch (DamagedBlobException)
        {
            damaged = true;
        }

        await _room.WaitAsync(cancellationToken);
        try
        {
            return await EngineTelemetry.ObserveAsync(job, () => SolveAndStoreAsync(job, name, damaged, cancellationToken));
        }
        finally
        {
            _room.Release();
        }
    }

    /// <summary>Takes all the room for good, so it ends once the shards that came before it are stored.</summary>
    public Task DrainAsync() => Task.WhenAll(Enumerable.Range(0, 2 * options.ShardsPerSilo).Select(_ => _room.WaitAsync()));

    public void Dispose() => _room.Dispose();

    private async Task<ShardOutcome> SolveAndStoreAsync(ShardJob job, string name, bool damaged, CancellationToken cancellationToken)
    {
        var earlier = await worker.ReadAttemptsAsync(job, cancellationToken);
        var (result, solved, hasAdopted) = await worker.WorkAsync(job, earlier, cancellationToken);
        var (scores, shared) = (result.Cells.Scores, options.Measures.SharedResultOf(job));
        var failed = Array.IndexOf(scores.Statuses, CellStatus.Failed);
        if (job.Repair is null && (failed >= 0 || hasAdopted))
        {
            // Under a shared name, every later run would take these cells over.
            (name, damaged) = (options.Measures.PrivateResultOf(job), damaged && name == options.Measures.PrivateResultOf(job));
            var settled = (earlier ?? new()) with { SettledBy = job.Run, Partial = name, HasAdopted = hasAdopted };
            await attempts.WriteAsync(shared, settled, cancellationToken);
        }
        else if (failed >= 0 && !name.EndsWith(job.Run.ToString(), StringComparison.Ordinal))
        {
            throw new StoreException($"A cell of '{name}' failed this time: {scores.Reasons[failed]}");
        }

        // The first result stays, since a reader may hold offsets into it.
        await shards.WriteResultAsync(
            name,
            new ResultOrigin(job.Run, solved),
            result,
            damaged ? WriteCondition.None : WriteCondition.IfAbsent,
            cancellationToken
        );
        if (earlier is not null && name == shared)
        {
            await attempts.WriteAsync(shared, new Attempts(), cancellationToken);
        }

        LogStored(job.Run, name, solved, scores.Count);
        return new ShardOutcome(name, solved, damaged ? name : null);
    }

    [LoggerMessage(LogLevel.Debug, "Run {Run} stored {Result}, having solved {Solved} of {Cells} cells")]
    private partial void LogStored(RunId run, string result, int solved, int cells);
}
