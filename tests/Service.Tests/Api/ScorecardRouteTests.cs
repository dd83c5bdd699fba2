using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class ScorecardRouteTests
{
    [Fact]
    public async Task Corrections_alerts_and_scores_are_taken_back_over_http()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        await api.FinishAsync(await api.PostAsync("runs", Caller.Files([10, 20], ("scorecard", Name), ("fail_above", "12"))));
        var run = await api.FinishAsync(
            await api.PostAsync("scorecards/nightly/corrections", Caller.Form(("actuals", Rows((0, 11, "b", 90)))))
        );

        await api.FinishAsync(await DeleteAsync($"/corrections/{run["id"]}"));
        Assert.Equal([10, 20], (await api.GetAsync("scorecards/nightly/scores")).Numbers("got"));
        (await DeleteAsync($"/corrections/{run["id"]}")).ExpectProblem(409, "undone already");
        (await api.PostAsync("scorecards/nightly/recover")).Expect(204);

        (await DeleteAsync("/alerts/2025-01-01")).ExpectProblem(404, "2025-01-11");
        Assert.Equal(["above_threshold"], (await DeleteAsync("/alerts/2025-01-11")).Column("kind"));
        Assert.Empty((await api.GetAsync("scorecards/nightly")).Json["alerts"]!.AsArray());

        // A misspelt parameter must not remove the whole scorecard.
        (await DeleteAsync("?modle=a")).Expect(400);
        Assert.Equal(2, (int)(await DeleteAsync("?from=2025-01&dry_run=true")).Json["cells"]!);
        (await DeleteAsync("")).Expect(200);
        (await api.GetAsync("scorecards/nightly")).Expect(404);

        Task<Reply> DeleteAsync(string path) => api.SendAsync(HttpMethod.Delete, $"scorecards/nightly{path}", null);
    }

    [Fact]
    public async Task A_scorecard_is_fed_corrected_and_read_over_http()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        await api.FinishAsync(await api.PostAsync("runs", Caller.Files([10, 20], ("scorecard", Name))));

        (await api.PostAsync("scorecards/nightly/corrections", Caller.Form(("actuals", Rows((5, 11, "b", 1)))))).ExpectProblem(
            404,
            "no product"
        );
        var run = await api.FinishAsync(
            await api.PostAsync("scorecards/nightly/corrections", Caller.Form(("actuals", Rows((0, 11, "b", 90)))))
        );

        Assert.Equal(["1"], (await api.GetAsync("scorecards")).Column("corrected_rows"));
        Assert.Equal($"{run["id"]}", $"{(await api.GetAsync("scorecards/nightly")).Json["last_night"]!["run"]}");
        Assert.Equal([50, 20], (await api.GetAsync("runs/nightly@2025-01-11/scores")).Numbers("got"));
        Assert.Contains(
            $"/runs/{run["id"]}/scores",
            (await api.GetAsync("runs/nightly@latest/scores?limit=1")).Headers.GetValues("Link").Single()
        );
        Assert.Equal([10], (await api.GetAsync("scorecards/nightly/corrections?product=p0")).Numbers("was"));
        Assert.Equal([280], (await api.GetAsync("scorecards/nightly/periods?from=2025-01")).Numbers("actual_total"));
        foreach (var table in new[] { "periods", "models", "comparison", "corrections" })
        {
            Assert.Equal("text/csv", (await api.GetAsync($"scorecards/nightly/{table}?format=csv")).Expect(200).MediaType);
        }

        Assert.Equal([2], (await api.GetAsync("scorecards/nightly/comparison")).Numbers("scored"));
        Assert.Equal(2, (await api.GetAsync("scorecards/nightly/nights")).Column("run").Count());
        (await api.GetAsync("scorecards/weekly/alerts")).ExpectProblem(404, "no scorecard");

        var other = Caller.Form(
            ("forecasts", Towns.Forecasts(1, Day(12))),
            ("actuals", Towns.Actuals([5], Day(12))),
            ("locales", Towns.Locales),
            ("scorecard", Name),
            ("lambda", "9")
        );
        await api.FinishAsync(await api.PostAsync("runs", other));
        (await api.GetAsync("scorecards/nightly/models")).ExpectProblem(409, "lambda from 50 to 9");
        Assert.Equal([3], (await api.GetAsync("scorecards/nightly/models?mixed=true")).Numbers("scored"));
        Assert.Equal([Day(11), Day(12)], (await api.GetAsync("scorecards/nightly/settings")).Column("first"));
    }

    [Fact]
    public async Task A_schedule_takes_its_wait_and_its_look_back_as_the_command_line_does()
    {
        await using var site = await Site.StartAsync();
        const string Body = """{"cron":"0 2 * * *","data":"{date}.csv","locales":"us-states","wait_for_files":"4h","look_back":"5w"}""";

        var schedule = (await site.Caller().SendAsync(HttpMethod.Put, "schedules/nightly", Caller.Json(Body))).Json["schedule"]!;

        Assert.Equal(("4h", "35d"), ($"{schedule["wait_for_files"]}", $"{schedule["look_back"]}"));
        (await site.Caller().SendAsync(HttpMethod.Put, "schedules/nightly", Caller.Json(schedule.ToJsonString()))).Expect(200);
        (await site.Caller().SendAsync(HttpMethod.Put, "schedules/nightly", Caller.Json(Body.Replace("4h", "4m")))).ExpectProblem(
            400,
            "wait_for_files"
        );
    }
}
