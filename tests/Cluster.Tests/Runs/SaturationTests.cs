using GotEval.Engine.Tests;
using GotEval.Silo.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace GotEval.Cluster.Tests;

public sealed class SaturationTests(SharedStorage shared)
{
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(10);

    [Fact]
    public async Task Silos_whose_every_worker_is_stuck_answer_probes_and_their_solves_outlast_the_call_timeout()
    {
        var connection = await shared.NewConnectionAsync(Eventually.Limit);
        using var released = new ManualResetEventSlim();
        var (stuck, solves) = (new int[2], 0);
        await using var servers = new LocalServers();

        // Far more workers than the thread pool would readily supply, were they taken from it.
        const int Workers = 40;
        WebApplication[] silos = [await StartAsync(0), await StartAsync(1)];
        await using var client = connection.CreateClient();
        var catalogue = new Catalogue(Products: 500, Periods: 1, Locales: 500);
        var run = await client.SubmitAsync(servers.Submission(catalogue));
        await Eventually.TrueAsync("every worker is stuck", () => stuck.All(count => count == Workers));

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        // Longer than the call timeout, and than the three missed probes that would make a silo suspect.
        await Task.Delay(TimeSpan.FromSeconds(17));
        foreach (var silo in silos)
        {
            Assert.Equal("Healthy", await http.GetStringAsync($"{silo.Urls.Single()}/health/ready"));
        }

        var members = await (await client.Backend.ConnectAsync(default)).GetGrain<IManagementGrain>(0).GetDetailedHosts();
        Assert.Equal([SiloStatus.Active, SiloStatus.Active], members.Select(member => member.Status));
        Assert.All(members, member => Assert.Empty(member.SuspectTimes ?? []));

        released.Set();
        run = await client.WaitAsync(run.Id).WaitAsync(Eventually.Limit);
        Assert.Equal(catalogue.Cells, run.Statuses[CellStatus.Scored]);
        Assert.Equal(catalogue.Cells, solves);

        Task<WebApplication> StartAsync(int silo) =>
            servers.StartAsync(
                new ServerOptions
                {
                    Cluster = connection,
                    Engine = WatchedSolver.Options(Stall(silo)) with
                    {
                        Workers = Workers,
                        ShardsPerSilo = 2,
                        PollWait = TimeSpan.FromSeconds(1),
                    },
                },
                builder => builder.Services.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = CallTimeout)
            );

        Action<CancellationToken> Stall(int silo) =>
            cancellationToken =>
            {
                Interlocked.Increment(ref stuck[silo]);
                Interlocked.Increment(ref solves);
                released.Wait(cancellationToken);
            };
    }
}
