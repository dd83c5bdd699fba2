using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Running.Scheduling;
using Microsoft.Extensions.Logging;

namespace GotEval.Grains.Schedules;

/// <summary>Starts a schedule's occurrence if one is due. Nobody waits for the outcome, so it goes to the log.</summary>
internal sealed partial class OccurrenceStarter(ScheduleRunner runner, ILogger<OccurrenceStarter> logger)
{
    public async Task StartDueAsync(string key, CancellationToken cancellationToken)
    {
        try
        {
            switch (await runner.StartDueAsync(key, cancellationToken))
            {
                case { Error: { } reason } run:
                    LogFailed(run.Schedule, run.Id, UserText.Printable(reason));
                    break;
                case { } run:
                    LogStarted(run.Schedule, run.Id);
                    break;
            }
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            LogPutOff(key, UserText.Printable(error.Message));
        }
    }

    [LoggerMessage(LogLevel.Information, "Schedule {Schedule} started run {Run}")]
    private partial void LogStarted(string? schedule, RunId run);

    [LoggerMessage(LogLevel.Error, "Schedule {Schedule} made the failed run {Run}: {Reason}")]
    private partial void LogFailed(string? schedule, RunId run, string reason);

    [LoggerMessage(LogLevel.Warning, "Schedule {Schedule} could not start its run, and will try again: {Reason}")]
    private partial void LogPutOff(string schedule, string reason);
}
