using GotEval.Contracts.Runs;
using GotEval.Contracts.Scores;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Grains.Shards;

/// <summary>Works out a shard's result from earlier results and solves, and warily if a silo may have died of it.</summary>
internal sealed class ShardWorker(
    ShardStore shards,
    AttemptStore attempts,
    DonorReader donors,
    CostCache costs,
    IGrainFactory grains,
    ISiloStatusOracle silos,
    Retry retry,
    EngineOptions options
) : IDisposable
{
    /// <summary>One suspect at a time, so that none is blamed for another's crash.</summary>
    private readonly SemaphoreSlim _oneSuspect = new(1);

    /// <summary>What earlier tries have left, with the step that a dead silo had begun counted as fatal.</summary>
    public async Task<Attempts?> ReadAttemptsAsync(ShardJob job, CancellationToken cancellationToken)
    {
        if (await attempts.FindAsync(options.Measures.SharedResultOf(job), cancellationToken) is not { } earlier)
        {
            return null;
        }

        CellRange[] latest = earlier.Underway is { } step && HasDied(step.Silo) ? [step.Cells] : [];
        return earlier.SettledBy is { } run && run != job.Run && earlier.Fatal.Length > 0
            ? earlier with
            {
                Fatal = [],
                SettledBy = null,
                Underway = null,
                WasFatal = true,
            }
            : earlier with
            {
                Fatal = [.. earlier.Fatal, .. latest],
                Underway = null,
            };
    }

    public async Task<WorkedShard> WorkAsync(ShardJob job, Attempts? earlier, CancellationToken cancellationToken)
    {
        if (!job.IsSuspect && earlier is null or { Fatal: [], WasFatal: false })
        {
            return await WorkAsync(job, earlier, search: null, cancellationToken);
        }

        var search = new CrashSearch(earlier ?? new(), silos.SiloAddress.ToParsableString(), NoteAsync);
        await _oneSuspect.WaitAsync(cancellationToken);
        try
        {
            await search.BeginAsync(job.Run, job.Shard.Input);
            return await WorkAsync(job, earlier, search, cancellationToken);
        }
        finally
        {
            await search.EndAsync();
            _oneSuspect.Release();
        }

        // Once the work is stopped it is still tried once, or a silo that leaves in good order would be taken for one that crashed.
        Task NoteAsync(Attempts noted) =>
            retry.RunAsync(
                "note the cells that are being solved",
                () => attempts.WriteAsync(options.Measures.SharedResultOf(job), noted, CancellationToken.None),
                cancellationToken
            );
    }

    public void Dispose() => _oneSuspect.Dispose();

    private bool HasDied(string silo) =>
        silos.GetApproximateSiloStatus(SiloAddress.FromParsableString(silo)) is SiloStatus.Dead or SiloStatus.None;

    private async Task<WorkedShard> WorkAsync(ShardJob job, Attempts? earlier, CrashSearch? search, CancellationToken cancellationToken)
    {
        var demand = await shards.ReadDemandAsync(job.Shard.Input, cancellationToken);
        demand.MarkUnsold(job.Shard.UnsoldIn ?? []);
        var draft = new ShardDraft(job, demand, await costs.GetAsync(job.Costs), options.Measures);
        var solvedBefore = await donors.ResumeAsync(draft, earlier, cancellationToken);
        await donors.FillAsync(draft, cancellationToken);
        int[] open = [.. draft.Open];
        await (search?.SolveAsync(draft, SolveAsync) ?? SolveAsync(open));
        return new WorkedShard(draft.ToResult(), solvedBefore + open.Length, draft.HasAdopted);

        Task SolveAsync(int[] cells) => ShardSolver.SolveAsync(draft, cells, grains, options, cancellationToken);
    }
}

/// <param name="Result">The scores and plans.</param>
/// <param name="Solved">How many cells the run has solved for it.</param>
/// <param name="HasAdopted">Whether some are from the solver of an earlier release.</param>
internal sealed record WorkedShard(ShardResult Result, int Solved, bool HasAdopted);
