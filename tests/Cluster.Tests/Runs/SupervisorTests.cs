using GotEval.Contracts.Runs;
using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Cluster.Tests;

public sealed class SupervisorTests(SharedStorage shared)
{
    private static readonly RunManifest NoWork = new("costs/none", [], [], [], null);

    [Fact]
    public async Task Marks_of_ended_and_long_absent_runs_are_cleared_and_a_damaged_record_stops_nothing()
    {
        await using var servers = new LocalServers();
        var blobs = new FolderBlobStore(servers.Files.PathOf("store"));
        var runs = new RunStore(blobs);
        var (damaged, submitting, abandoned, ended) = (IdOf(1), IdOf(2), IdOf(3), IdOf(4));
        await runs.CreateAsync(new RunInfo(ended) { State = RunState.Cancelled }, NoWork, default);
        await blobs.WriteAsync(Layout.Runs + damaged, "damage"u8.ToArray(), WriteCondition.None, default);
        foreach (var id in new[] { damaged, submitting, abandoned })
        {
            await blobs.WriteAsync(Layout.Active + id, ReadOnlyMemory<byte>.Empty, WriteCondition.None, default);
        }

        File.SetLastWriteTimeUtc(Path.Combine(blobs.Location, Layout.Active + abandoned), DateTime.UtcNow.AddHours(-2));

        await servers.StartAsync(new ServerOptions { Folder = blobs.Location });

        await Eventually.TrueAsync("marks are cleared", async () => await runs.ListActiveAsync(default).CountAsync() <= 2);
        Assert.Equal([damaged, submitting], await runs.ListActiveAsync(default).ToListAsync());
    }

    [Fact]
    public async Task The_stored_reminder_starts_a_run_whose_client_died_before_telling_any_silo()
    {
        await using var servers = new LocalServers();
        var server = await servers.StartAsync(
            new ServerOptions
            {
                Cluster = new ClusterConnection((await shared.GetAsync()).ConnectionString) { Name = Azurite.NewClusterName() },
            },
            builder => builder.Services.Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = TimeSpan.FromSeconds(1))
        );
        var client = server.Services.GetRequiredService<EvaluationClient>();
        var runs = new RunStore(client.Backend.Blobs);
        var submitted = await client.SubmitAsync(servers.Submission(new Catalogue(Products: 3, Periods: 2, Locales: 5)));
        await client.WaitAsync(submitted.Id);

        // Twice, since the sweep at start-up might still catch the first.
        foreach (var id in new[] { IdOf(1), IdOf(2) })
        {
            await runs.CreateAsync(submitted with { Id = id }, await runs.ReadManifestAsync(submitted.Id, default), default);
            await Eventually.TrueAsync("the run completes", async () => (await client.GetRunAsync(id)).State == RunState.Completed);
            Assert.Equal(6, (await client.GetRunAsync(id)).Reused);
        }
    }

    private static RunId IdOf(int number) => RunId.At(DateTimeOffset.UnixEpoch, number);
}
