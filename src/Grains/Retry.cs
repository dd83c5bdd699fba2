using GotEval.Contracts;
using Microsoft.Extensions.Logging;

namespace GotEval.Grains;

/// <summary>Repeats an idempotent step through faults that pass, such as a dead silo or an unreachable store.</summary>
internal sealed partial class Retry(EngineOptions options, ILogger<Retry> logger)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(4);

    public async Task<T> RunAsync<T>(string step, Func<Task<T>> action, CancellationToken cancellationToken)
    {
        // Real time, not the injected clock: a pause must pass by itself.
        long? firstFault = null;
        for (var pause = FirstPause; ; pause = pause < LongestPause ? pause * 2 : pause)
        {
            try
            {
                return await action();
            }
            catch (Exception error) when (error is not StoreException && !cancellationToken.IsCancellationRequested)
            {
                if (TimeProvider.System.GetElapsedTime(firstFault ??= TimeProvider.System.GetTimestamp()) > options.Patience)
                {
                    throw new TimeoutException($"Gave up trying to {step}: {error.Message}", error);
                }

                LogRetry(step, error.Message);
            }

            await Task.Delay(pause, cancellationToken);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Could not {Step}, and will try again: {Reason}")]
    private partial void LogRetry(string step, string reason);
}
