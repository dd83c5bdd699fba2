using GotEval.Grains.Shards;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace GotEval.Silo.Hosting;

/// <summary>
/// Lets a stopping silo store the shards that it has begun. This precedes Orleans' own shutdown, in which no grain can start.
/// </summary>
internal sealed partial class Drain(ShardExecutor shards, ServerOptions options, ILogger<Drain> logger) : IHostedLifecycleService
{
    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        var drained = shards.DrainAsync();
        LogDraining();
        await drained.WaitAsync(options.DrainTime, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!drained.IsCompleted)
        {
            LogUnfinished();
        }
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    [LoggerMessage(LogLevel.Information, "Draining: this silo finishes the shards that it has begun, and takes no more")]
    private partial void LogDraining();

    [LoggerMessage(LogLevel.Warning, "Some shards outlasted --drain-seconds, and will be solved again by the next silo")]
    private partial void LogUnfinished();
}
