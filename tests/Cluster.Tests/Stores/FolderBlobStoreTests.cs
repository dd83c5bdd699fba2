using GotEval.Storage.Blobs;

namespace GotEval.Cluster.Tests;

public sealed class FolderBlobStoreTests : BlobStoreContract, IDisposable
{
    private readonly ScratchFolder _scratch = new();

    internal override IBlobStore Store => new FolderBlobStore(_scratch.PathOf("store"));

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_listing_never_follows_a_link_out_of_the_inbox()
    {
        _scratch.Write("store/inbox/own.csv", "x");
        Directory.CreateSymbolicLink(
            _scratch.PathOf("store/inbox/link"),
            Path.GetDirectoryName(_scratch.Write("beside/private.csv", "x"))!
        );

        var error = await Assert.ThrowsAsync<BadInputException>(() => Store.ListAsync("inbox/", default).ToListAsync().AsTask());

        Assert.Contains("'inbox/link' is a symbolic link", error.Message, StringComparison.Ordinal);
        Assert.Equal("inbox/own.csv", Assert.Single(await Store.ListAsync("inbox/own", default).ToListAsync()).Name);
    }

    [Theory]
    [InlineData("inbox/actuals")]
    [InlineData("inbox/actuals/1.csv/2.csv")]
    public async Task An_upload_that_would_be_both_file_and_folder_is_the_callers_error(string name)
    {
        _scratch.Write("store/inbox/actuals/1.csv", "x");

        await Assert.ThrowsAsync<ConflictException>(() => Store.UploadAsync(name, Stream.Null, default));
    }
}
