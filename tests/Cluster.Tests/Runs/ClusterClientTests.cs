using GotEval.Silo.Hosting;

namespace GotEval.Cluster.Tests;

public sealed class ClusterClientTests(SharedStorage shared)
{
    [Fact]
    public async Task With_no_silo_submitting_fails_clearly_and_makes_no_run_and_the_same_client_works_once_one_starts()
    {
        var connection = await shared.NewConnectionAsync(TimeSpan.FromSeconds(3));
        await using var servers = new LocalServers();
        await using var client = connection.CreateClient();
        var submission = servers.Submission(new Catalogue(Products: 3, Periods: 2, Locales: 5));

        var error = await Assert.ThrowsAsync<TimeoutException>(() => client.SubmitAsync(submission));
        Assert.Contains("Start one with `goteval serve --cluster`", error.Message, StringComparison.Ordinal);
        Assert.Empty(await client.ListRunsAsync().ToListAsync());

        await servers.StartAsync(new ServerOptions { Cluster = connection });
        await Eventually.TrueAsync("a run is accepted", async () =>
            await Record.ExceptionAsync(() => client.SubmitAsync(submission)) is null
        );
        Assert.Equal(6, (await client.WaitAsync((await client.ListRunsAsync().SingleAsync()).Id)).Solved);
    }
}
