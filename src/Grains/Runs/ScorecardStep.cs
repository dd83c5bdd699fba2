using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Grains.Work;
using GotEval.Running.Feeding;
using GotEval.Running.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.Logging;

namespace GotEval.Grains.Runs;

/// <summary>Tells a run's scorecard how the run ends. It comes before the run's record says so, so no crash can leave it out.</summary>
internal sealed partial class ScorecardStep(
    IBlobStore blobs,
    RunStore runs,
    IGrainFactory grains,
    EngineOptions options,
    TimeProvider time,
    ILogger<ScorecardStep> logger
)
{
    private readonly ScorecardFeeder _feeder = new(new HostedBackend(blobs, grains, options), time);

    /// <returns>The run with the alerts and notes that its scorecard gave it.</returns>
    public async Task<RunInfo> EnterAsync(RunInfo run, RunManifest manifest, RunSummary summary, CancellationToken cancellationToken) =>
        !run.HasEnded && await _feeder.FeedAsync(new FedRun(run, manifest, summary), cancellationToken) is { } night
            ? run with
            {
                Alerts = [.. night.Alerts.Select(alert => alert.Kind)],
                Input = run.Input with { Notes = [.. run.Input.Notes, .. night.Notes] },
            }
            : run;

    /// <summary>What made the run fail may make this fail too, and must not keep the run from ending.</summary>
    public async Task TryRecordFailureAsync(RunId id, string reason, CancellationToken cancellationToken)
    {
        try
        {
            if (await runs.FindAsync(id, cancellationToken) is { HasEnded: false } run)
            {
                var missed = run.Alerts.Contains(AlertKind.Missed)
                    ? (await runs.ReadManifestAsync(id, cancellationToken)).Feed?.Missed
                    : null;
                await _feeder.RecordFailureAsync(run with { Error = reason }, missed, cancellationToken);
            }
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            LogUntold(id, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Could not tell the scorecard of run {Run} that it failed: {Reason}")]
    private partial void LogUntold(RunId run, string reason);
}
