using System.Globalization;
using System.Text.RegularExpressions;
using GotEval.Storage.Blobs;

namespace GotEval.Service.Tests;

[Collection<FleetTests>]
public sealed partial class MetricsTests(Fleet fleet)
{
    [Fact]
    public async Task Each_scorecard_has_every_alert_and_its_last_scores_and_no_label_names_a_product()
    {
        var metrics = await ScrapeAsync(fleet.Api);

        var alerts = metrics.Where(one => one.Key.StartsWith("goteval_scorecard_alert{", StringComparison.Ordinal)).ToList();
        Assert.Equal(2 * Enum.GetValues<AlertKind>().Length, alerts.Count);
        Assert.Equal(
            ["goteval_scorecard_alert{alert=failed,scorecard=broken}", "goteval_scorecard_alert{alert=worse_than_usual,scorecard=shops}"],
            alerts.Where(one => one.Value == 1).Select(one => one.Key).Order()
        );
        Assert.Equal(39.45, metrics[$"goteval_scorecard_score{{horizon=,model={Fleet.Model},scorecard=shops}}"], 6);
        Assert.Equal(20, metrics["goteval_scorecard_score{horizon=,model=steady,scorecard=shops}"], 6);
        Assert.Equal(1, metrics["goteval_silos{}"]);
        Assert.DoesNotContain("goteval_scorecard_last_completed_timestamp_seconds{scorecard=broken}", metrics.Keys);
        Assert.DoesNotContain(metrics.Keys, series => series.Contains("product") || series.Contains("rare"));
    }

    [Fact]
    public async Task The_rules_and_the_manual_name_only_metrics_that_are_served_and_the_rules_cover_every_alert()
    {
        var served = (await fleet.Api.GetAsync("/metrics")).Text;
        var rules = await File.ReadAllTextAsync(Repository.PathOf("deploy", "prometheus", "alerts.yaml"));
        var manual = await File.ReadAllTextAsync(Repository.PathOf("docs", "watching.md"));

        // Nothing has been retried here.
        var named = MetricName().Matches(rules + manual).Select(name => name.Value).Except(["goteval_retries_total"]).ToList();

        Assert.InRange(named.Count, 15, 99);
        Assert.All(named, name => Assert.Contains($"# TYPE {name} ", served));
        Assert.All(Enum.GetValues<AlertKind>(), kind => Assert.Contains(Storage.Formats.Json.NameOf(kind), rules));
    }

    [Fact]
    public async Task The_gauges_follow_the_store_and_say_when_it_does_not_answer()
    {
        var store = new SwitchedStore();
        await using var site = await Site.StartAsync(configure: store.AddTo);
        await site.FinishAsync(new Submission(Towns.Input([10])) { Scorecard = "shops" });
        Assert.Equal(10, (await ScrapeAsync(site.Caller()))["goteval_scorecard_score{horizon=,model=,scorecard=shops}"], 6);

        site.Solver.Shut();
        var renamed = Towns.Input([30], "2025-01-12") with
        {
            Forecasts = Towns.Source("model,product,period,locale,forecast\nnew,p0,2025-01-12,a,1\n"),
        };
        var run = await site.Client.SubmitAsync(new Submission(renamed) { Scorecard = "shops" });
        Assert.Equal(1, (await ScrapeAsync(site.Caller()))["goteval_unfinished_runs{}"]);
        site.Solver.Open();
        await site.Client.WaitAsync(run.Id);
        var after = await ScrapeAsync(site.Caller());
        store.Before = _ => Task.FromException(new IOException("The store is away."));
        var outage = await ScrapeAsync(site.Caller());
        store.Before = null;

        const string Score = "goteval_scorecard_score{horizon=,model=new,scorecard=shops}";
        Assert.Equal([Score], after.Keys.Where(series => series.StartsWith("goteval_scorecard_score{", StringComparison.Ordinal)));
        Assert.Equal((0, 1), (after["goteval_unfinished_runs{}"], after["goteval_store_up{}"]));
        Assert.Equal((0, 30), (outage["goteval_store_up{}"], Math.Round(outage[Score])));
    }

    [Fact]
    public async Task A_damaged_scorecard_says_so_and_hides_no_other()
    {
        await using var site = await Site.StartAsync();
        await site.FinishAsync(new Submission(Towns.Input([10])) { Scorecard = "harmed" });
        await File.WriteAllTextAsync(Directory.GetFiles(Path.Combine(site.Store, Layout.Scorecards)).Single(), "garbage");
        await site.FinishAsync(new Submission(Towns.Input([20])) { Scorecard = "whole" });

        var (metrics, page) = (await ScrapeAsync(site.Caller()), (await site.Caller().GetAsync("/")).Expect(200).Text);

        Assert.Equal(
            (0, 1),
            (metrics["goteval_scorecard_readable{scorecard=harmed}"], metrics["goteval_scorecard_readable{scorecard=whole}"])
        );
        Assert.Contains("1 of 2 scorecards needs attention", page);
        Assert.Contains("<strong>20.0</strong>", page);
    }

    /// <summary>Each series, without its quotes.</summary>
    private static async Task<Dictionary<string, double>> ScrapeAsync(Caller caller) =>
        (await caller.GetAsync("/metrics"))
            .Expect(200)
            .Text.Split('\n')
            .Where(line => line.StartsWith("goteval_", StringComparison.Ordinal))
            .Select(line => line.Replace("\"", "").Split(' '))
            .ToDictionary(parts => parts[0], parts => double.Parse(parts[1], CultureInfo.InvariantCulture));

    [GeneratedRegex("goteval_[a-z_]+")]
    private static partial Regex MetricName();
}
