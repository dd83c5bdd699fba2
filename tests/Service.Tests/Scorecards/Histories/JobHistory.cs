using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests.Histories;

/// <summary>Each model has a job of its own, which brings forecasts for the days ahead and the actuals as it finds them.</summary>
internal sealed class JobHistory(int seed, PlainScorecard rule) : History(seed, rule)
{
    protected override async Task PlayDayAsync(int day)
    {
        var actuals = Draw([], null, "", day);
        foreach (var model in Models.Where(_ => Chance(0.7)))
        {
            actuals = Chance(0.25) ? Draw([], null, "", day) : actuals;
            var rows = new Rows(actuals);
            Enumerable.Range(0, 3).ToList().ForEach(horizon => Draw(rows, model, $"{horizon}", day + horizon));
            await FeedAsync("model", rows);
        }

        if (Chance(0.3))
        {
            var earlier = Random.Next(6, day + 1);
            await FeedAsync("old period", Draw(Draw([], null, "", earlier), OneOf(Models), $"{Random.Next(3)}", earlier));
        }

        await MaybeAsync(0.08, () => ForgetAsync(day));
    }

    private async Task FeedAsync(string kind, Rows rows)
    {
        Tell(kind, string.Join(' ', rows.Keys.Select(row => (row.Model, row.Horizon, row.Period)).Distinct()));
        var submission = Feeding(InputOf(rows)) with { Settings = Settings, IdempotencyKey = $"{Random.Next()}" };
        var run = await RunAsync(() => Client.SubmitAsync(submission));
        Assert.True(run.State == RunState.Completed, run.Error);
        var left = run.Alerts.Contains(AlertKind.RowsLeftOut) ? await LeftOutAsync(rows.Keys.Select(row => row.Period)) : [];
        left.ForEach(period => Tell("left out", period));
        Frozen.UnionWith(left);
        Rule.Take(rows);
        await CompareAsync();
    }

    private async Task ForgetAsync(int day)
    {
        var (model, period) = (Chance(0.5) ? OneOf(Models) : null, Chance(0.7) ? Day(Random.Next(6, day + 1)) : null);
        Func<RowId, bool> isGone = row => (model is null || row.Model == model) && (period is null || row.Period == period);
        if (Frozen.Count == 0 && Rule.Source.Keys.Any(isGone) && (model ?? period) is not null)
        {
            Tell("forget", $"{model} {period}");
            await Client.Scorecards.ForgetAsync(
                Name,
                new()
                {
                    Model = model,
                    From = period,
                    To = period,
                }
            );
            Rule.Forget(isGone);
            await CompareAsync();
        }
    }
}
