using GotEval.Silo;

namespace GotEval.Service.Tests;

public sealed class VerdictRouteTests
{
    private const string Products = "product,weight,aisle\np0,3,left\np1,1,right\n";

    [Fact]
    public async Task A_form_takes_the_options_of_the_verdict_and_the_routes_give_it()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        (string, string)[] options =
        [
            ("product_table", Products),
            ("group_by", "aisle"),
            ("rank_by", "energy"),
            ("lambda", "auto"),
            ("cost_scale", "7000"),
            ("common_locales", "true"),
            ("absent_actuals", "unknown"),
            ("fail_coverage", "0.9"),
            ("coverage_of", "all"),
            ("unsold", "zero"),
        ];

        var run = await api.FinishAsync(await api.PostAsync("runs", Caller.Files([10, 30], options)));

        var verdict = (await api.GetAsync("runs/latest/report/verdict?rank_by=got")).Json;
        Assert.Equal(
            (70, "unknown", "energy", 0.9),
            (
                (int?)run["settings"]!["lambda"],
                (string?)run["settings"]!["absent_actuals"],
                (string?)run["rank_by"],
                (double?)run["fail_coverage"]
            )
        );
        Assert.Equal(("all", "zero"), ((string?)run["coverage_of"], (string?)run["settings"]!["unsold"]));
        Assert.Equal([0], (await api.GetAsync("runs/latest/models")).Numbers("actual_unforecast"));
        Assert.Equal([15], (await api.GetAsync("runs/latest/models")).Numbers("emd_weighted"));
        Assert.Equal([1, 9], (await api.GetAsync("runs/latest/groups")).Numbers("energy_weighted"));
        Assert.Equal([3], (await api.GetAsync("runs/latest/report/comparison?rank_by=emd")).Numbers("energy"));
        Assert.Equal(
            ("The forecast puts demand 15.0 cost units from where it occurred.", "[]"),
            ((string?)verdict["finding"], verdict["warnings"]!.ToJsonString())
        );
        (await api.GetAsync("runs/latest/groups?group_by=colour")).ExpectProblem(400, "one of: aisle");
        (await api.PostAsync("runs", Caller.Files([10], ("fail_models", "lvie")))).ExpectProblem(400, "no model 'lvie'");
    }

    [Fact]
    public async Task A_schedule_takes_them_too()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        await using var client = EmbeddedSilo.CreateClient(site.Store);
        await client.Inbox.DeliverAsync(Towns.Day, [10, 30]);
        await client.Inbox.PutAsync("products.csv", Towns.StreamOf(Products));
        var schedule = Caller.Json(
            """
            {
              "cron": "0 2 1 1 *", "forecasts": "forecasts/{date}.csv", "actuals": "actuals/{date}.csv", "locales": "locales.csv",
              "product_table": "products.csv", "group_by": "aisle", "fail_above": 17, "coverage_of": "all",
              "settings": { "lambda": "auto", "unsold": "zero" }
            }
            """
        );

        (await api.SendAsync(HttpMethod.Put, "schedules/nightly", schedule)).Expect(200);
        var run = await api.FinishAsync(await api.PostAsync($"schedules/nightly/run?date={Towns.Day}"));

        Assert.Equal(("all", "zero"), ((string?)run["coverage_of"], (string?)run["settings"]!["unsold"]));

        // Unweighted, the score would be 20.
        Assert.False((bool?)run["threshold_crossed"]);
        Assert.True((await client.Schedules.GetAsync("nightly")).Schedule.Settings.AutoLambda);
        Assert.Equal(["left", "right"], (await api.GetAsync("runs/latest/groups")).Column("group"));
    }
}
