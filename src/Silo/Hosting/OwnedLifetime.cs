using Microsoft.Extensions.Hosting;

namespace GotEval.Silo.Hosting;

/// <summary>Leaves Ctrl+C and SIGTERM to the program that owns the process.</summary>
internal sealed class OwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
