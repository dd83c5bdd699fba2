using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Cluster.Tests;

public sealed class GuardedRecordsTests(SharedStorage shared)
{
    private readonly string _container = Azurite.NewClusterName();

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(0, 3)]
    [InlineData(1, 3)]
    public async Task A_change_whose_reply_is_lost_counts_once_whatever_is_written_on_top(int before, int onTop)
    {
        var azurite = await shared.GetAsync();
        await using var proxy = await StorageProxy.StartAsync(azurite);
        var direct = RecordsAt(azurite.ConnectionString);
        await AddAsync(direct, "other", 1);
        await AddAsync(direct, "count", before);
        var writes = 0;
        proxy.Inject = request => request.Method == "PUT" && ++writes == 1 ? Fault.LostReply : Fault.None;
        proxy.Answer = async http =>
        {
            await AddAsync(direct, "count", http.Request.Method == "PUT" && writes == 1 ? onTop : 0);
            return false;
        };

        await AddAsync(RecordsAt(proxy.ConnectionString), "count", 1);

        Assert.Equal(2, writes);
        Assert.Equal(before + onTop + 1, (await direct.FindAsync("count", default))!.Value);
    }

    [Fact]
    public async Task Writers_who_race_and_lose_replies_each_count_once()
    {
        await using var proxy = await StorageProxy.StartAsync(await shared.GetAsync());
        var (records, writes) = (RecordsAt(proxy.ConnectionString), 0);
        proxy.Inject = request => request.Method == "PUT" && Interlocked.Increment(ref writes) % 3 == 0 ? Fault.LostReply : Fault.None;

        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => AddAsync(records, "count", 5)));

        Assert.Equal(20, (await records.FindAsync("count", default))!.Value);
    }

    private static async Task AddAsync(GuardedRecords<Count> records, string name, int times)
    {
        for (var time = 0; time < times; time++)
        {
            await records.UpdateAsync(name, count => Task.FromResult<Count?>(new((count?.Value ?? 0) + 1)), default);
        }
    }

    private GuardedRecords<Count> RecordsAt(string connectionString) =>
        new(
            new AzureBlobStore(StorageAccount.Parse(connectionString).Blobs.GetBlobContainerClient(_container)),
            new JsonFormat<Count>("count", 1)
        );

    private sealed record Count(int Value);
}
