using GotEval.Running.Runs;

namespace GotEval.Service.Tests;

/// <summary>Stands for another process on the same store and silos, whose every store operation passes through a hook.</summary>
internal sealed class Visitor(Backend host, Func<string, Task>? hook = null)
    : Backend(hook is null ? host.Blobs : new HookedBlobStore(host.Blobs, hook))
{
    public override Task<IGrainFactory> ConnectAsync(CancellationToken cancellationToken) => host.ConnectAsync(cancellationToken);

    public override ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
