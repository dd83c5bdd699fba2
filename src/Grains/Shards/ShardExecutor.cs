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
    DonorReader donors,
    CostCache costs,
    IGrainFactory grains,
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
                return new ShardOutcome(name, origin.Run == job.Run ? origin.Solved : 0);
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
        var demand = await shards.ReadDemandAsync(job.Shard.Input, cancellationToken);
        var draft = new ShardDraft(job, demand, await costs.GetAsync(job.Costs), options.Measures);
        await donors.FillAsync(draft, cancellationToken);
        var solved = await ShardSolver.SolveAsync(draft, grains, options, cancellationToken);
        var scores = draft.Cells.Scores;
        var failed = Array.IndexOf(scores.Statuses, CellStatus.Failed);
        if (job.Repair is null && (failed >= 0 || draft.HasAdopted))
        {
            // Under a shared name, every later run would take these cells over.
            (name, damaged) = (options.Measures.PrivateResultOf(job), damaged && name == options.Measures.PrivateResultOf(job));
        }
        else if (failed >= 0 && !name.EndsWith(job.Run.ToString(), StringComparison.Ordinal))
        {
            throw new StoreException($"A cell of '{name}' failed this time: {scores.Reasons[failed]}");
        }

        // The first result stays, since a reader may hold offsets into it.
        await shards.WriteResultAsync(
            name,
            new ResultOrigin(job.Run, solved),
            draft.ToResult(),
            damaged ? WriteCondition.None : WriteCondition.IfAbsent,
            cancellationToken
        );
        LogStored(job.Run, name, solved, scores.Count);
        return new ShardOutcome(name, solved, damaged ? name : null);
    }

    [LoggerMessage(LogLevel.Debug, "Run {Run} stored {Result}, having solved {Solved} of {Cells} cells")]
    private partial void LogStored(RunId run, string result, int solved, int cells);
}
