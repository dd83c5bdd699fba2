using Azure.Storage.Blobs;
using GotEval.Storage.Blobs;

namespace GotEval.Cluster.Tests;

public sealed class AzureBlobStoreTests(SharedStorage shared) : BlobStoreContract, IAsyncLifetime
{
    private readonly string _container = Azurite.NewClusterName();
    private Azurite _azurite = null!;

    internal override IBlobStore Store => StoreAt(_azurite.ConnectionString);

    public async ValueTask InitializeAsync() => _azurite = await shared.GetAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task A_write_whose_reply_is_lost_takes_effect_once_and_reports_its_condition_broken()
    {
        await using var proxy = await StorageProxy.StartAsync(_azurite);
        await Store.WriteAsync("other", "1"u8.ToArray(), WriteCondition.None, default);
        proxy.Inject = _ =>
            proxy.Injected.Count switch
            {
                < 6 => Fault.Busy,
                6 => Fault.LostReply,
                _ => Fault.None,
            };

        Assert.False(await StoreAt(proxy.ConnectionString).WriteAsync("run", "2"u8.ToArray(), WriteCondition.IfAbsent, default));
        Assert.Equal("2"u8.ToArray(), (await Store.ReadAsync("run", default))!.Content.ToArray());
    }

    [Fact]
    public async Task A_wrong_key_is_a_lasting_fault_that_shows_no_key()
    {
        var key = Convert.ToBase64String(new byte[64]);
        var store = StoreAt(_azurite.ConnectionString.Replace(Azurite.Key, key, StringComparison.Ordinal));

        var error = await Assert.ThrowsAsync<StoreException>(() => store.ReadAsync("run", default));

        Assert.Contains("access was refused", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain(key, error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Once_retries_are_spent_a_busy_or_absent_service_is_a_passing_fault_in_one_line()
    {
        await using var proxy = await StorageProxy.StartAsync(_azurite);
        var store = new AzureBlobStore(
            new BlobContainerClient(proxy.ConnectionString, _container, new() { Retry = { MaxRetries = 1, Delay = TimeSpan.Zero } })
        );

        proxy.Inject = _ => Fault.Busy;
        var busy = await Assert.ThrowsAsync<IOException>(() => store.ReadAsync("run", default));
        await proxy.GoAwayAsync();
        var absent = await Assert.ThrowsAsync<IOException>(() => store.ListAsync("", default).ToListAsync().AsTask());

        Assert.Contains("503 ServerBusy", busy.Message, StringComparison.Ordinal);
        Assert.All([busy, absent], error => Assert.Matches($"^Could not .*{_container}: .* Finished work is kept.$", error.Message));
    }

    [Fact]
    public async Task Reading_an_open_blob_gives_up_on_a_service_that_stays_busy()
    {
        await using var proxy = await StorageProxy.StartAsync(_azurite);
        var store = new AzureBlobStore(
            new BlobContainerClient(
                proxy.ConnectionString,
                _container,
                new() { RetryPolicy = new StorageRetryPolicy(TimeSpan.FromSeconds(1)) }
            )
        );
        await Store.WriteAsync("inbox/file", new byte[10], WriteCondition.None, default);
        await using var file = await store.OpenReadAsync("inbox/file", default);
        proxy.Inject = _ => Fault.Busy;

        var error = await Assert.ThrowsAsync<IOException>(() => Task.Run(file!.ReadByte).WaitAsync(Eventually.Limit));

        Assert.Matches("^Could not read 'inbox/file' .* 503 ServerBusy. .* Finished work is kept.$", error.Message);
    }

    [Fact]
    public async Task A_blob_that_is_replaced_while_it_is_open_is_a_passing_fault_in_one_line()
    {
        await Store.WriteAsync("inbox/file", new byte[10], WriteCondition.None, default);
        await using var file = await Store.OpenReadAsync("inbox/file", default);
        await Store.WriteAsync("inbox/file", new byte[20], WriteCondition.None, default);

        Assert.Matches(
            "^Could not read 'inbox/file' .* replaced while it was being read. Repeat the command.$",
            Assert.Throws<IOException>(() => file!.ReadByte()).Message
        );
    }

    [Fact]
    public async Task Reading_or_writing_a_blob_is_one_billed_request()
    {
        await Store.WriteAsync("first", new byte[1], WriteCondition.None, default);
        await Store.WriteAsync("shard", new byte[2 << 20], WriteCondition.IfAbsent, default);
        await Store.ReadAsync("shard", default);
        await Store.ReadRangeAsync("shard", 5, 5, default);
        await Store.DeleteAsync("shard", default);

        // The first write takes two more, to find the container missing and to make it.
        await Eventually.TrueAsync("the last request is logged", async () =>
            (await _azurite.CountBlobRequestsAsync(_container)).ContainsKey("DELETE")
        );
        Assert.Equal(
            new Dictionary<string, int>
            {
                ["PUT"] = 4,
                ["GET"] = 2,
                ["DELETE"] = 1,
            },
            await _azurite.CountBlobRequestsAsync(_container)
        );
    }

    private AzureBlobStore StoreAt(string connectionString) =>
        new(StorageAccount.Parse(connectionString).Blobs.GetBlobContainerClient(_container), pageSize: 7);
}
