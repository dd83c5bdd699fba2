using GotEval.Silo.Api.Settings;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Service.Tests;

public sealed class RunRouteTests
{
    [Fact]
    public async Task A_store_that_is_away_is_a_503()
    {
        using var files = new ScratchFolder();
        var away = new HookedBlobStore(new FolderBlobStore(files.Root), next =>
            next == "list runs/" ? throw new IOException("away") : Task.CompletedTask
        );
        await using var site = await Site.StartAsync(configure: builder => builder.Services.AddSingleton<IBlobStore>(away));

        (await site.Caller().GetAsync("runs")).ExpectProblem(503, "Try again");
    }

    [Fact]
    public async Task Uploads_are_scored_and_a_correction_keeps_whatever_it_does_not_name()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();

        var run = await api.FinishAsync(
            await api.PostAsync("runs", Caller.Files([10, 30], ("lambda", "20"), ("duplicates", "sum"), ("fail_above", "19")))
        );
        var corrected = await api.FinishAsync(
            await api.PostAsync($"runs/{run["id"]}/reevaluate", Caller.Form(("actuals", Towns.Actuals([4]))))
        );
        var again = await api.FinishAsync(
            await api.PostAsync("runs/latest/reevaluate", Caller.Json("""{"products": "p1", "settings": {"max_iterations": 500}}"""))
        );

        Assert.Equal((true, false), ((bool?)run["threshold_crossed"], (bool?)corrected["threshold_crossed"]));
        Assert.Equal(((string?)run["id"], 1, 1), ((string?)corrected["parent"], (int?)corrected["solved"], (int?)corrected["reused"]));
        Assert.Equal(
            (20, 500, "sum", 19),
            (
                (int?)again["settings"]!["lambda"],
                (int?)again["settings"]!["max_iterations"],
                (string?)again["input_options"]!["duplicates"],
                (int?)again["fail_above"]
            )
        );
        Assert.Equal([-6], (await api.GetAsync($"runs/{corrected["id"]}/diff")).Numbers("got_change"));
        Assert.Equal([-3], (await api.GetAsync($"runs/latest/diff?from={run["id"]}&by=period")).Numbers("got_weighted_change"));

        var page = await api.GetAsync("runs?limit=2");
        var rest = await api.GetAsync($"runs?limit=2&cursor={page.Json["next"]}");
        Assert.Equal(new[] { again, corrected, run }.Select(made => (string?)made["id"]), page.Column("id").Concat(rest.Column("id")));
        Assert.Null(rest.Json["next"]);
    }

    [Fact]
    public async Task A_full_queue_refuses_new_runs_and_still_answers_a_retry()
    {
        await using var site = await Site.StartAsync(new ApiOptions { MaxQueuedRuns = 1 });
        var api = site.Caller();
        site.Solver.Shut();
        var first = (await api.PostAsync("runs", Caller.Files([10]), ("Idempotency-Key", "k"))).Expect(202);

        var refused = (await api.PostAsync("runs", Caller.Files([20]))).ExpectProblem(429, "--max-queued-runs");
        var retried = (await api.PostAsync("runs", Caller.Files([10]), ("Idempotency-Key", "k"))).Expect(202);

        Assert.NotNull(refused.Headers.RetryAfter);
        Assert.Equal(first.Headers.Location, retried.Headers.Location);
        (await api.PostAsync("runs", Caller.Files([20]), ("Idempotency-Key", "k"))).ExpectProblem(409, "other input");
        (await api.GetAsync($"{first.Headers.Location}/scores")).ExpectProblem(409, "no results yet");
        Assert.Equal("running", (string?)(await api.GetAsync($"{first.Headers.Location}?wait=1")).Json["state"]);
        Assert.Equal("cancelled", (string?)(await api.PostAsync($"{first.Headers.Location}/cancel")).Json["state"]);
        site.Solver.Open();
        await api.FinishAsync(await api.PostAsync("runs", Caller.Files([20])));
    }

    [Fact]
    public async Task A_retried_correction_of_latest_does_not_correct_its_own_run()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        await api.FinishAsync(await api.PostAsync("runs", Caller.Files([10])));

        var ids = new[] { await CorrectAsync(), await CorrectAsync() };

        Assert.Single(ids.Distinct());

        async Task<string?> CorrectAsync() =>
            (string?)
                (
                    await api.FinishAsync(
                        await api.PostAsync(
                            "runs/latest/reevaluate",
                            Caller.Form(("actuals", Towns.Actuals([4]))),
                            ("Idempotency-Key", "k")
                        )
                    )
                )["id"];
    }

    [Fact]
    public async Task Files_in_the_inbox_serve_submissions_and_schedules()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        foreach (
            var (path, text) in new[]
            {
                ("f.csv", Towns.Forecasts(1)),
                ("a%2F2025-01-11.csv", Towns.Actuals([12])),
                ("l.csv", Towns.Locales),
            }
        )
        {
            (await api.SendAsync(HttpMethod.Put, $"inbox/{path}", new StringContent(text))).Expect(204);
        }

        await api.FinishAsync(
            await api.PostAsync("runs", Caller.Json("""{"forecasts": ["f.csv"], "actuals": ["a/*.csv"], "locales": ["l.csv"]}"""))
        );
        var set = await api.SendAsync(
            HttpMethod.Put,
            "schedules/yearly",
            Caller.Json("""{"cron": "0 2 29 2 *", "forecasts": "f.csv", "actuals": "a/{date-1}.csv", "locales": "l.csv"}""")
        );
        (await api.SendAsync(HttpMethod.Put, "schedules/yearly", Caller.Json(set.Json["schedule"]!.ToJsonString()))).Expect(200);
        var run = await api.FinishAsync(await api.PostAsync("schedules/yearly/run?date=2025-01-12"));

        Assert.Equal((string?)run["id"], (string?)(await api.GetAsync("schedules")).Json["items"]![0]!["last_run"]!["id"]);
        Assert.Equal([run["id"]!.ToString()], (await api.GetAsync("runs?schedule=yearly&state=completed")).Column("id"));
        Assert.Equal([12], (await api.GetAsync("history?product=p0&schedule=yearly")).Numbers("got"));
        (await api.SendAsync(HttpMethod.Delete, "schedules/yearly")).Expect(204);
        (await api.GetAsync("schedules/yearly")).ExpectProblem(404, "no schedule");
        (await api.SendAsync(HttpMethod.Delete, "inbox/f.csv")).Expect(204);
        Assert.Equal(["a/2025-01-11.csv", "l.csv"], (await api.GetAsync("inbox")).Column("path"));
    }

    [Fact]
    public async Task An_upload_above_the_limit_gets_413_and_stores_nothing()
    {
        await using var site = await Site.StartAsync(new ApiOptions { MaxUploadBytes = 2000 });
        var api = site.Caller();

        (await api.PostAsync("runs", Caller.Files(new int[100]))).ExpectProblem(413, "--max-upload-mb");
        (await api.SendAsync(HttpMethod.Put, "inbox/big.csv", new StringContent(new string('x', 3000)))).ExpectProblem(413, "0.002 MB");
        (
            await api.SendAsync(HttpMethod.Put, "inbox/big.csv", new StringContent(new string('x', 3000)), ("Transfer-Encoding", "chunked"))
        ).ExpectProblem(413, "0.002 MB");

        Assert.Empty((await api.GetAsync("runs")).Column("id"));
        Assert.Empty((await api.GetAsync("inbox")).Column("path"));
        await api.FinishAsync(await api.PostAsync("runs", Caller.Files([1])));
    }
}
