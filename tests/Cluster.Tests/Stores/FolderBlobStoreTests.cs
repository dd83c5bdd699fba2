namespace GotEval.Cluster.Tests;

public sealed class FolderBlobStoreTests : BlobStoreContract, IDisposable
{
    private readonly ScratchFolder _scratch = new();

    internal override IBlobStore Store => new FolderBlobStore(_scratch.PathOf("store"));

    public void Dispose() => _scratch.Dispose();
}
