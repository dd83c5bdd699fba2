using GotEval.Running.Runs;
using GotEval.Storage.Blobs;

namespace GotEval.Grains.Work;

/// <summary>The silo that the caller itself runs in. Its host starts and stops it.</summary>
internal sealed class HostedBackend(IBlobStore blobs, IGrainFactory grains, EngineOptions options) : Backend(blobs, options.Measures)
{
    public override Task<IGrainFactory> ConnectAsync(CancellationToken cancellationToken) => Task.FromResult(grains);

    public override ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
