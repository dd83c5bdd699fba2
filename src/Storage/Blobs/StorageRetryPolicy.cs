using Azure.Core;
using Azure.Core.Pipeline;

namespace GotEval.Storage.Blobs;

/// <summary>
/// Repeats a request to Azure Storage for a length of time. The default of five retries can be spent within a short outage.
/// </summary>
internal sealed class StorageRetryPolicy(TimeSpan patience)
    : RetryPolicy(int.MaxValue, DelayStrategy.CreateExponentialDelayStrategy(TimeSpan.FromMilliseconds(100), TimeSpan.FromSeconds(2)))
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(40);

    /// <summary>Shorter than <see cref="Patience"/>, so that a request whose reply never comes is sent again.</summary>
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(25);

    public static T ApplyTo<T>(T options)
        where T : ClientOptions
    {
        options.RetryPolicy = new StorageRetryPolicy(Patience);
        options.Retry.NetworkTimeout = ReplyTimeout;
        return options;
    }

    /// <summary>The SDK asks this one for synchronous calls, which is how inbox files are read.</summary>
    protected override bool ShouldRetry(HttpMessage message, Exception? exception) =>
        HasTimeLeft(message) && base.ShouldRetry(message, exception);

    protected override ValueTask<bool> ShouldRetryAsync(HttpMessage message, Exception? exception) =>
        HasTimeLeft(message) ? base.ShouldRetryAsync(message, exception) : new(false);

    private bool HasTimeLeft(HttpMessage message) => TimeProvider.System.GetUtcNow() - message.ProcessingContext.StartTime < patience;
}
