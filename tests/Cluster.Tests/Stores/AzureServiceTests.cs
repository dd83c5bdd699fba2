using System.Diagnostics;
using System.Text;
using System.Xml.Linq;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Sas;
using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GotEval.Cluster.Tests;

/// <summary>Where Azure differs from Azurite, a proxy answers as the Blob service's REST reference says.</summary>
public sealed class AzureServiceTests(SharedStorage shared) : IAsyncLifetime
{
    private readonly string _name = Azurite.NewClusterName();
    private Azurite _azurite = null!;
    private StorageProxy _proxy = null!;

    private BlobContainerClient Container => new(_azurite.ConnectionString, _name);

    private ClusterConnection Connection => new(_proxy.ConnectionString) { Name = _name };

    private IBlobStore Store => Connection.Open().Blobs;

    public async ValueTask InitializeAsync() => _proxy = await StorageProxy.StartAsync(_azurite = await shared.GetAsync());

    public ValueTask DisposeAsync() => _proxy.DisposeAsync();

    [Fact]
    public async Task A_mistyped_container_is_an_error_to_readers_and_is_not_made()
    {
        await using var client = Connection.CreateClient();
        Func<Task>[] readings =
        [
            async () => await client.ListRunsAsync().ToListAsync(),
            async () => await client.Inbox.ListAsync().ToListAsync(),
            () => client.GetRunAsync(RunId.New(DateTimeOffset.UtcNow)),
            () => client.PruneAsync(new() { KeepLast = 1 }),
            () => Store.OpenReadAsync("a", default),
            () => Store.DeleteAsync("a", default),
        ];

        foreach (var read in readings)
        {
            Assert.Matches(
                $"{_name}: there is no such container. Check GOTEVAL_CLUSTER_NAME",
                (await Assert.ThrowsAnyAsync<StoreException>(read)).Message
            );
        }

        Assert.False(await Container.ExistsAsync());
    }

    [Fact]
    public async Task A_SAS_for_the_container_alone_serves_all_that_needs_no_silo()
    {
        await Container.CreateAsync();
        var allowed =
            BlobContainerSasPermissions.Read
            | BlobContainerSasPermissions.Write
            | BlobContainerSasPermissions.Delete
            | BlobContainerSasPermissions.List;
        var sas = Container.GenerateSasUri(allowed, DateTimeOffset.UtcNow.AddHours(1)).Query[1..];
        var endpoint = _proxy.ConnectionString.Split(';').Single(part => part.StartsWith("BlobEndpoint", StringComparison.Ordinal));
        await using var client = new ClusterConnection($"{endpoint};SharedAccessSignature={sas}") { Name = _name }.CreateClient();
        _proxy.Answer = http =>
            http.Request.Query["restype"] == "container" && http.Request.Query["comp"] != "list"
                ? StorageProxy.RefuseAsync(http, StatusCodes.Status403Forbidden, "AuthorizationFailure")
                : Task.FromResult(false);

        await client.Inbox.PutAsync("a.csv", new MemoryStream(new byte[5]));
        Assert.Equal(5, (await client.Inbox.ListAsync().SingleAsync()).Bytes);
        await client.Inbox.RemoveAsync("a.csv");
        Assert.Empty((await client.PruneAsync(new() { KeepLast = 1 })).Kept);
        Assert.Contains(
            "covers blobs alone",
            (await Assert.ThrowsAsync<BadInputException>(() => client.Backend.ConnectAsync(default))).Message
        );
    }

    [Theory]
    [InlineData("GET", 409, "BlobArchived", "Rehydrate it")]
    [InlineData("GET", 409, "BlobBeingRehydrated", "can take hours")]
    [InlineData("GET", 404, null, "Check the account's name and endpoints")]
    [InlineData("GET", 404, "ResourceNotFound", "Check the account's name and endpoints")]
    [InlineData("GET", 403, "AuthorizationFailure", "firewall")]
    [InlineData("GET", 403, "KeyBasedAuthenticationNotPermitted", "Entra ID")]
    [InlineData("GET", 400, "InvalidHeaderValue", "--skipApiVersionCheck")]
    [InlineData("PUT", 412, "LeaseIdMissing", "holds a lease")]
    [InlineData("PUT", 409, "BlobImmutableDueToPolicy", "immutability policy")]
    [InlineData("PUT", 409, "BlobOperationNotSupported", "Remove it first")]
    [InlineData("DELETE", 412, "LeaseIdMissing", "holds a lease")]
    public async Task A_refusal_gets_the_remedy_for_its_code(string method, int status, string? code, string remedy)
    {
        _proxy.Answer = http => StorageProxy.RefuseAsync(http, status, code);

        var error = await Assert.ThrowsAsync<StoreException>(() =>
            method switch
            {
                "GET" => Store.ReadAsync("a", default),
                "PUT" => Store.WriteAsync("a", new byte[1], WriteCondition.IfMatch("\"0x1\""), default),
                _ => Store.DeleteVersionAsync("a", "\"0x1\"", default),
            }
        );

        Assert.Contains(remedy, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(503, "ServerBusy")]
    [InlineData(500, "OperationTimedOut")]
    [InlineData(429, null)]
    public async Task A_throttled_request_is_repeated_no_sooner_than_the_service_asks(int status, string? code)
    {
        await Store.WriteAsync("a", new byte[3], WriteCondition.None, default);
        var arrivals = new List<long>();
        _proxy.Answer = http =>
        {
            arrivals.Add(Stopwatch.GetTimestamp());
            http.Response.Headers.RetryAfter = "1";
            return arrivals.Count == 1 ? StorageProxy.RefuseAsync(http, status, code) : Task.FromResult(false);
        };

        Assert.Equal(3, (await Store.ReadAsync("a", default))!.Content.Length);
        Assert.True(Stopwatch.GetElapsedTime(arrivals[0], arrivals[1]) > TimeSpan.FromSeconds(0.9));
    }

    [Fact]
    public async Task A_listing_goes_on_past_a_page_that_is_empty()
    {
        await Store.WriteAsync("runs/b", new byte[1], WriteCondition.None, default);
        _proxy.Amend = (request, reply) => AmendListingAsync(request, reply, page =>
            {
                if (request.Query["marker"].Count == 0)
                {
                    page.Element("Blobs")!.RemoveNodes();
                    page.SetElementValue("NextMarker", "runs/a");
                }
            });

        Assert.Equal("runs/b", (await Store.ListAsync("runs/", default).SingleAsync()).Name);
    }

    [Fact]
    public async Task Silos_and_clients_find_each_other_though_each_table_query_is_throttled_or_begins_with_an_empty_page()
    {
        const string Resume = "NextPartitionKey=start";
        var queries = 0;
        _proxy.Answer = async http =>
        {
            var request = http.Features.GetRequiredFeature<IHttpRequestFeature>();
            if (http.Request.Method != "GET" || !http.Request.Path.Value!.EndsWith("()", StringComparison.Ordinal))
            {
                return false;
            }

            if (Interlocked.Increment(ref queries) % 3 == 0)
            {
                return await StorageProxy.RefuseAsync(http, StatusCodes.Status503ServiceUnavailable, "ServerBusy");
            }

            if (request.RawTarget.Contains(Resume, StringComparison.Ordinal))
            {
                request.RawTarget = request.RawTarget.Replace(Resume, "resumed=1", StringComparison.Ordinal);
                return false;
            }

            http.Response.Headers["x-ms-continuation-NextPartitionKey"] = "start";
            await http.Response.WriteAsJsonAsync(new { value = Array.Empty<int>() });
            return true;
        };
        await using var servers = new LocalServers();
        await servers.StartAsync(new ServerOptions { Cluster = Connection });
        await using var client = Connection.CreateClient();

        var run = await client.SubmitAsync(servers.Submission(new Catalogue(Products: 1, Periods: 1, Locales: 5)));

        Assert.Equal(RunState.Completed, (await client.WaitAsync(run.Id)).State);
        Assert.InRange(queries, 6, int.MaxValue);
    }

    [Fact]
    public async Task In_a_hierarchical_namespace_a_folder_from_Spark_is_scored_and_the_store_is_pruned()
    {
        await Container.CreateAsync();
        string[] directories = ["inbox", "inbox/f", "inbox/f/part=1.csv", "inbox/f-2", "runs", "schedules", "leases", "results"];
        foreach (var directory in directories)
        {
            var marker = new BlobUploadOptions { Metadata = new Dictionary<string, string> { ["hdi_isfolder"] = "true" } };
            await Container.GetBlobClient(directory).UploadAsync(BinaryData.Empty, marker);
        }

        (string Name, string Text)[] files =
        [
            ("a.csv", "product,period,locale,actual\np,1,a,70\np,1,b,30\n"),
            ("f-2/l.csv", "locale,x,y\na,0,0\nb,100,0\n"),
            ("f/_SUCCESS", ""),
            ("f/part-0.csv", "product,period,locale,forecast\np,1,a,100\n"),
            ("f/part-1.csv", "product,period,locale,forecast\np,1,b,0\n"),
        ];
        await Task.WhenAll(files.Select(file => Container.UploadBlobAsync("inbox/" + file.Name, BinaryData.FromString(file.Text))));
        _proxy.Amend = (request, reply) => AmendListingAsync(request, reply, page =>
            {
                var blobs = page.Element("Blobs")!;
                blobs.ReplaceNodes(
                    blobs.Elements().OrderBy(blob => blob.Element("Name")!.Value.Replace('/', '\0'), StringComparer.Ordinal).ToList()
                );
            });
        await using var servers = new LocalServers();
        await servers.StartAsync(new ServerOptions { Cluster = Connection });
        await using var client = Connection.CreateClient();

        await client.Schedules.AddAsync(
            new Schedule("nightly", "0 2 1 1 *")
            {
                Forecasts = ["f"],
                Actuals = ["a.csv"],
                Locales = ["f-2"],
            }
        );
        var run = await client.WaitAsync((await client.Schedules.RunNowAsync("nightly")).Id);

        Assert.True(run.State == RunState.Completed, run.Error);
        Assert.Equal(30, (await client.OpenAsync(run.Id)).Models[0].GotWeighted!.Value, 6);
        Assert.Equal(files.Select(file => file.Name), await client.Inbox.ListAsync().Select(file => file.Path).ToListAsync());
        await Assert.ThrowsAsync<NotFoundException>(() => client.Inbox.RemoveAsync("f"));
        await client.Schedules.RemoveAsync("nightly");
        await client.PruneAsync(new() { KeepLast = 0 });
        Assert.Empty(await Store.ListAsync("r", default).ToListAsync());
    }

    private static async Task AmendListingAsync(HttpRequest request, HttpResponseMessage reply, Action<XElement> amend)
    {
        if (request.Query["comp"] == "list" && reply.IsSuccessStatusCode)
        {
            var page = XElement.Parse(await reply.Content.ReadAsStringAsync());
            amend(page);
            reply.Content = new StringContent(page.ToString(SaveOptions.DisableFormatting), Encoding.UTF8, "application/xml");
        }
    }
}
