using GotEval.Contracts;
using GotEval.Grains.Work;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Scoring.Measures;
using GotEval.Storage;
using GotEval.Storage.Formats;
using Microsoft.Extensions.Logging;

namespace GotEval.Grains.Runs;

/// <summary>Takes a run from wherever it stands to its end: shards, then aggregates, then the record.</summary>
internal sealed partial class RunDriver(
    RunStore runs,
    ShardDispatcher dispatcher,
    RunAggregator aggregator,
    ScorecardStep scorecard,
    CostCache costs,
    Retry retry,
    EngineOptions options,
    TimeProvider time,
    ILogger<RunDriver> logger
)
{
    /// <returns>Why the run failed, or null.</returns>
    public async Task<string?> DriveAsync(RunId id, RunCounts counts, CancellationToken deactivated)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deactivated);
        using var driving = runs.LockAsDriver(id);
        var heartbeat = Task.CompletedTask;
        try
        {
            var run = await retry.RunAsync("read the run", () => runs.FindAsync(id, stop.Token), stop.Token);
            if (run is { HasEnded: false })
            {
                heartbeat = KeepRecordCurrentAsync(id, counts, stop);
                await CompleteAsync(run, counts, stop.Token);
            }
            else if (run is { State: RunState.Completed } && await HasLostSummaryAsync(id, stop.Token))
            {
                await CompleteAsync(run, counts, stop.Token);
            }

            return null;
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            deactivated.ThrowIfCancellationRequested();
            return null;
        }
        catch (Exception error)
        {
            LogFailed(id, error.Message);
            EngineTelemetry.RunEnded(RunState.Failed);
            await scorecard.TryRecordFailureAsync(id, error.Message, deactivated);
            await TryUpdateAsync(id, counts, run => run with { State = RunState.Failed, Error = error.Message }, deactivated);
            return error.Message;
        }
        finally
        {
            await stop.CancelAsync();
            await heartbeat.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!deactivated.IsCancellationRequested)
            {
                driving.Remove();
            }
        }
    }

    private async Task CompleteAsync(RunInfo run, RunCounts counts, CancellationToken cancellationToken)
    {
        using var span = EngineTelemetry.StartRun(run);
        LogStarted(run.Id, run.Cells);
        var manifest = await retry.RunAsync(
            "read the manifest",
            () => runs.ReadManifestAsync(run.Id, cancellationToken),
            cancellationToken
        );
        var isResumed = await retry.RunAsync("take up the run", () => runs.TakeUpAsync(run.Id, cancellationToken), cancellationToken);
        var outcomes = await dispatcher.RunShardsAsync(run, manifest, isResumed, counts, cancellationToken);
        while (await TryFinishAsync() is { } lost)
        {
            outcomes[lost] = await dispatcher.RepairAsync(manifest.JobFor(lost, run), outcomes[lost], cancellationToken);
        }

        LogCompleted(run.Id, counts.Solved, counts.Reused);
        EngineTelemetry.RunEnded(RunState.Completed);

        // Gives the shard whose result was lost while others were being solved, unless it has been repaired once already.
        async Task<int?> TryFinishAsync()
        {
            try
            {
                await retry.RunAsync("aggregate the results", FinishAsync, cancellationToken);
                return null;
            }
            catch (DamagedBlobException damage)
                when (Array.FindIndex(outcomes, outcome => outcome.Result == damage.Name && outcome.Repaired is null) is var shard and >= 0)
            {
                return shard;
            }
        }

        async Task<RunInfo> FinishAsync()
        {
            using var aggregating = EngineTelemetry.StartAggregate();
            var (summary, all) = await aggregator.AggregateAsync(
                run,
                manifest,
                [.. outcomes.Select(outcome => outcome.Result)],
                cancellationToken
            );
            await runs.WriteSummaryAsync(run.Id, summary, cancellationToken);
            var crossed = Threshold.Crossings(summary, run.Terms).Select(crossing => Json.NameOf(crossing.Limit)).Distinct().ToList();
            var scale = (await costs.GetAsync(manifest.Costs)).ScaleUnder(run.Settings);
            var entered = await scorecard.EnterAsync(run with { CostScale = scale }, manifest, summary, cancellationToken);

            // Not cancellable: the heartbeat stops the work on seeing this very write, which would leave the end unlogged and uncounted.
            return await runs.UpdateAsync(
                run.Id,
                current =>
                    WithProgress(current, counts) with
                    {
                        State = RunState.Completed,
                        Statuses = Enum.GetValues<CellStatus>().ToDictionary(status => status, all.CountOf),
                        ThresholdCrossed = crossed.Count > 0,
                        Crossed = crossed,
                        Alerts = entered.Alerts,
                        Input = entered.Input,
                        MissingLocales = (long)all.SumOf(UntidyLocales.Missing),
                        UnknownLocales = (long)all.SumOf(UntidyLocales.Unknown),
                        Clipped = (long)all.SumOf(UntidyLocales.Clipped),
                        CostScale = scale,
                        Repaired = [.. outcomes.Select(outcome => outcome.Repaired).OfType<string>()],
                    },
                CancellationToken.None
            );
        }
    }

    private async Task<bool> HasLostSummaryAsync(RunId id, CancellationToken cancellationToken)
    {
        try
        {
            await retry.RunAsync("read the summary", () => runs.ReadSummaryAsync(id, cancellationToken), cancellationToken);
            return false;
        }
        catch (DamagedBlobException)
        {
            return true;
        }
    }

    /// <summary>Records progress, and stops the work if the run was cancelled or finished by someone else.</summary>
    private async Task KeepRecordCurrentAsync(RunId id, RunCounts counts, CancellationTokenSource stop)
    {
        do
        {
            await Task.Delay(options.Heartbeat, stop.Token);
        } while (await TryUpdateAsync(id, counts, run => run, stop.Token) is not { HasEnded: true });

        await stop.CancelAsync();
    }

    private async Task<RunInfo?> TryUpdateAsync(
        RunId id,
        RunCounts counts,
        Func<RunInfo, RunInfo> change,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await runs.UpdateAsync(id, run => change(WithProgress(run, counts)), cancellationToken);
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            LogUnrecorded(id, error.Message);
            return null;
        }
    }

    private RunInfo WithProgress(RunInfo run, RunCounts counts) =>
        run with
        {
            Updated = time.GetUtcNow(),
            Solved = counts.Solved,
            Reused = counts.Reused,
        };

    [LoggerMessage(LogLevel.Information, "Run {Run} is driven from this silo: {Cells} cells")]
    private partial void LogStarted(RunId run, long cells);

    [LoggerMessage(LogLevel.Information, "Run {Run} completed: {Solved} cells solved, {Reused} reused")]
    private partial void LogCompleted(RunId run, long solved, long reused);

    [LoggerMessage(LogLevel.Error, "Run {Run} failed: {Reason}")]
    private partial void LogFailed(RunId run, string reason);

    [LoggerMessage(LogLevel.Warning, "Could not record the state of run {Run}: {Reason}")]
    private partial void LogUnrecorded(RunId run, string reason);
}
