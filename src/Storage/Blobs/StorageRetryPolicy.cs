using Azure.Core;
using Azure.Core.Pipeline;

namespace GotEval.Storage;

/// <summary>Repeats a request to Azure Storage for a length of time. The default of five retries can be spent within a short outage.</summary>
internal sealed class StorageRetryPolicy()
    : RetryPolicy(int.MaxValue, DelayStrategy.CreateExponentialDelayStrategy(TimeSpan.FromMilliseconds(100), TimeSpan.FromSeconds(2)))
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(40);

    /// <summary>Shorter than <see cref="Patience"/>, so that a request whose reply never comes is sent again.</summary>
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromSeconds(25);

    public static T ApplyTo<T>(T options)
        where T : ClientOptions
    {
        options.RetryPolicy = new StorageRetryPolicy();
        options.Retry.NetworkTimeout = ReplyTimeout;
        return options;
    }

    protected override ValueTask<bool> ShouldRetryAsync(HttpMessage message, Exception? exception) =>
        TimeProvider.System.GetUtcNow() - message.ProcessingContext.StartTime < Patience ? base.ShouldRetryAsync(message, exception) : new(false);
}
