using GotEval.Contracts;
using Microsoft.Extensions.Logging;

namespace GotEval.Grains.Work;

/// <summary>Repeats an idempotent step through faults that pass, such as a dead silo or an unreachable store.</summary>
internal sealed partial class Retry(EngineOptions options, ILogger<Retry> logger)
{
    /// <summary>A step can take hours, so two faults far apart must not count as one long one.</summary>
    private const int LeastAttempts = 4;

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(4);

    public async Task<T> RunAsync<T>(string step, Func<Task<T>> action, CancellationToken cancellationToken)
    {
        // Real time, not the injected clock: a pause must pass by itself.
        long? firstFault = null;
        for (var (attempt, pause) = (1, options.FirstPause); ; attempt++, pause = pause < LongestPause ? pause * 2 : pause)
        {
            try
            {
                return await action();
            }
            catch (Exception error) when (error is not StoreException && !cancellationToken.IsCancellationRequested)
            {
                // Orleans puts whole stack traces into some messages.
                var reason = error.Message.Split('\n')[0].TrimEnd();
                if (
                    TimeProvider.System.GetElapsedTime(firstFault ??= TimeProvider.System.GetTimestamp()) > options.Patience
                    && attempt >= LeastAttempts
                )
                {
                    throw new TimeoutException($"Gave up trying to {step}: {reason}", error);
                }

                EngineTelemetry.Retries.Add(1);
                LogRetry(step, reason);
            }

            await Task.Delay(pause, cancellationToken);
        }
    }

    public Task RunAsync(string step, Func<Task> action, CancellationToken cancellationToken) =>
        RunAsync(
            step,
            async () =>
            {
                await action();
                return true;
            },
            cancellationToken
        );

    [LoggerMessage(LogLevel.Warning, "Could not {Step}, and will try again: {Reason}")]
    private partial void LogRetry(string step, string reason);
}
