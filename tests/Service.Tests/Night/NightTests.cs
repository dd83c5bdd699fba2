using Microsoft.Extensions.Time.Testing;

namespace GotEval.Service.Tests;

public sealed class NightTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Files_land_the_schedule_fires_a_correction_arrives_and_the_job_reads_it(bool cluster)
    {
        await using var site = await Deployment.CreateAsync(cluster);
        var urls = await site.StartServersAsync();
        var (api, reader) = (new Caller(urls[0], Deployment.Key), new Caller(urls[^1], Deployment.ReadKey));

        // The night was some hours ago, so that the test neither waits for it nor meets the next.
        var night = DateTimeOffset.UtcNow.AddHours(-12);
        var day = Period.Of(DateOnly.FromDateTime(night.UtcDateTime).AddDays(-1)).Label;
        await site.RunAsync("inbox", "put", site.Files.Write($"{day}.csv", Towns.Forecasts(3, day)), "--to", "forecasts/");
        (await api.SendAsync(HttpMethod.Put, $"inbox/actuals/{day}.csv", new StringContent(Towns.Actuals([10, 20, 60], day)))).Expect(204);
        (await api.SendAsync(HttpMethod.Put, $"inbox/actuals/{day}-huge.csv", new StringContent(new string('x', 1_000_001)))).ExpectProblem(
            413,
            "1 MB"
        );
        await site.Client.Inbox.PutAsync("locales.csv", Towns.StreamOf(Towns.Locales));
        var evening = new EvaluationClient(new Visitor(site.Client.Backend), new FakeTimeProvider(night.AddHours(-6)));
        await evening.Schedules.AddAsync(Towns.Nightly($"0 {night.Hour} * * *") with { FailAbove = 25 });

        await Eventually.TrueAsync("the schedule's run has ended", async () =>
            (await site.Client.Schedules.GetAsync("nightly")).LastRun is { HasEnded: true }
        );
        var listed = await site.RunAsync("schedule", "list");
        Assert.Contains("completed, above 25", listed.Output);
        Assert.Empty(listed.Error);
        var nightly = Assert.Single((await reader.GetAsync("runs")).Column("id"));
        Assert.Equal([30], (await reader.GetAsync("runs/latest/periods")).Numbers("got_weighted"));

        // The correction is sent to every server, as by a caller who retries behind a load balancer.
        var late = $"product,period,locale,actual\np2,{day},a,70\np2,{day},b,30\n";
        var replies = await Task.WhenAll(
            urls.Select(url =>
                new Caller(url, Deployment.Key).PostAsync(
                    $"runs/{nightly}/reevaluate",
                    Caller.Form(("actuals", late)),
                    ("Idempotency-Key", "late")
                )
            )
        );
        var corrected = await reader.FinishAsync(Assert.Single(replies.DistinctBy(reply => reply.Expect(202).Headers.Location)));
        Assert.Equal((1, 2), ((int?)corrected["solved"], (int?)corrected["reused"]));

        var report = await site.RunReportingJobAsync("nightly");
        Assert.Contains($"Run {corrected["id"]}, which corrects {nightly}\n{day} : 20.000 ", report);
        Assert.Matches(@"(?s)p2 .*30\.000.*p1 .*20\.000.*p0 .*10\.000", report);

        Assert.Contains($"Removed run {nightly}", (await site.RunAsync("prune", "--keep-last", "1")).Output);
        Assert.Equal([70, 30], (await reader.GetAsync($"runs/latest/plan?product=p2&period={day}")).Numbers("units"));
        await AssertPruningWaitsForASubmissionAsync(site.Client, day);

        var everything = await site.ReadLogsAndStoreAsync();
        Assert.Contains("Request starting", everything);
        Assert.All([Deployment.Key, Deployment.ReadKey, Azurite.Key], secret => Assert.DoesNotContain(secret, everything));
    }

    /// <summary>The submission has stored its input and has no run yet, so the prune takes that input for an orphan.</summary>
    private static async Task AssertPruningWaitsForASubmissionAsync(EvaluationClient client, string day)
    {
        var (pause, waiting) = (new Pause("write manifests/"), new TaskCompletionSource());
        var submitting = new EvaluationClient(new Visitor(client.Backend, pause.Hook), TimeProvider.System).SubmitAsync(
            new Submission(Towns.Input([44], day))
        );
        await pause.Reached;

        var pruning = client.PruneAsync(new() { KeepLast = 0, Waiting = () => waiting.TrySetResult() });
        Assert.Same(waiting.Task, await Task.WhenAny(waiting.Task, pruning));
        pause.Resume();
        await pruning;

        var results = await client.OpenAsync((await client.WaitAsync((await submitting).Id)).Id);
        Assert.Equal(44, Assert.Single(results.Periods).GotWeighted!.Value, 1e-6);
        Assert.Single((await results.Stored.ReadDemandAsync(0, default)).Objects());
    }
}
