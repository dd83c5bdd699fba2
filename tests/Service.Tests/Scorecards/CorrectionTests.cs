using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class CorrectionTests
{
    [Fact]
    public async Task Each_row_goes_to_the_run_that_holds_it_and_only_its_cell_is_solved()
    {
        await using var office = await ScheduledAsync();
        var first = await office.NightAsync(1, 10, 20, 30);
        var second = await office.NightAsync(2, 40, 50, 60);

        var run = await office.CorrectAsync((0, 1, "b", 90), (2, 2, "b", 10));

        Assert.Equal("50 20 30 | 40 50 20", await office.Client.ShowAsync());
        foreach (var (night, parent) in new[] { ("2025-01-02", first), ("latest", second) })
        {
            var corrected = await office.Client.ResolveAsync($"nightly@{night}");
            Assert.Equal((parent.Id, 1, 2), (corrected.Parent, corrected.Solved, corrected.Reused));
        }

        var rows = await (await office.CardAsync()).ReadCorrectionsAsync();
        Assert.Equal([("p0", 10.0, 90.0), ("p2", 60.0, 10.0)], rows.Select(row => (row.Product, row.Was!.Value, row.Value)));
        Assert.All(rows, row => Assert.Equal((run.Id, "table.csv", "b", null), (row.Run, row.Files, row.Locale, row.Ended)));
        Assert.Equal([50, 40], (await office.Client.ReadHistoryAsync("p0", Name)).Select(row => (int)Math.Round(row.Score.Got!.Value)));
    }

    [Theory]
    [InlineData(0, 9, "no period \"2025-01-09\"")]
    [InlineData(7, 1, "no product \"p7\" in 2025-01-01")]
    public async Task A_row_that_the_scorecard_lacks_changes_nothing(int product, int day, string says)
    {
        await using var office = await ScheduledAsync();
        await office.NightAsync(1, 10, 20);
        var before = office.Blobs().ToDictionary(file => file, File.ReadAllBytes);

        var error = await Assert.ThrowsAsync<NotFoundException>(() => office.CorrectAsync((0, 1, "b", 90), (product, day, "b", 1)));

        Assert.Contains(says, error.Message);
        Assert.Equal(before, office.Blobs().ToDictionary(file => file, File.ReadAllBytes));
    }

    [Fact]
    public async Task A_correction_holds_until_the_sources_own_row_changes()
    {
        await using var office = await ScheduledAsync(Rereading());
        await office.NightAsync(1, 10, 20);
        await office.CorrectAsync((0, 1, "b", 30));
        await office.CorrectAsync((0, 1, "b", 90));

        var next = await office.NightAsync(2, 30, 40);
        Assert.Equal(new[] { 50, 30, 20, 40 }, await office.ScoresOfAsync(next));
        Assert.Equal(2, next.Solved);

        // Another row of the cell changes, and then a file is cut off before the corrected one.
        await office.PutAsync($"actuals/{Day(1)}.csv", Rows((0, 1, "a", 10), (0, 1, "b", 10)));
        await office.NightAsync(3, 1);
        Assert.Equal("90 20 | 30 40 | 1", await office.Client.ShowAsync());
        await office.PutAsync($"actuals/{Day(1)}.csv", Rows((0, 1, "a", 10)));
        await office.RunForAsync(3);
        await office.PutAsync($"actuals/{Day(1)}.csv", Rows((0, 1, "a", 10), (0, 1, "b", 10)));
        await office.RunForAsync(3);
        Assert.StartsWith("90 ", await office.Client.ShowAsync());

        // The source takes the correction up, and later goes back on it.
        await office.PutAsync($"actuals/{Day(1)}.csv", Rows((0, 1, "a", 10), (0, 1, "b", 90)));
        var ender = await office.RunForAsync(3);
        await office.PutAsync($"actuals/{Day(1)}.csv", Rows((0, 1, "a", 10), (0, 1, "b", 10)));
        await office.RunForAsync(3);
        Assert.StartsWith("50 ", await office.Client.ShowAsync());
        var rows = await (await office.CardAsync()).ReadCorrectionsAsync();
        Assert.Equal(
            [(30.0, 90.0, 10.0, ender.Id), (10.0, 30.0, 10.0, rows[0].Run)],
            rows.Select(row => (row.Was!.Value, row.Value, row.Source!.Value, row.EndedBy!.Value))
        );
    }

    [Fact]
    public async Task An_added_row_never_becomes_the_whole_demand_of_a_night_that_lacks_its_period()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { Forecasts = ["forecasts/*.csv"] });
        await office.Client.Inbox.DeliverAsync(Day(1), [0, 0]);
        await office.PutAsync($"actuals/{Day(1)}.csv", Rows((0, 1, "a", 75)));
        await office.RunForAsync(1);
        await office.CorrectAsync([(0, 1, "b", 25), .. RowsFor(1, 1, 5)]);

        var next = await office.NightAsync(2, 30);

        Assert.Equal((2, "25 5 | 30"), (next.Statuses[CellStatus.NoActuals], await office.Client.ShowAsync()));
        var again = await office.RunForAsync(1);
        Assert.Equal((2, "25 5 | 30"), (again.Statuses[CellStatus.Scored], await office.Client.ShowAsync()));
    }

    [Fact]
    public async Task A_corrected_forecast_waits_for_its_actuals()
    {
        await using var office = await ScheduledAsync(Rereading());
        await office.PutAsync($"forecasts/{Day(2)}.csv", Towns.Forecasts(1, Day(2)));
        var night = await office.NightAsync(1, 10);

        var late = new Reevaluation { Forecasts = Towns.Source($"product,period,locale,forecast\np0,{Day(2)},a,0\np0,{Day(2)},b,100\n") };
        await office.FinishAsync(await office.Client.ReevaluateAsync(night.Id, late));
        await office.NightAsync(2, 30);

        Assert.Equal("10 | 70", await office.Client.ShowAsync());
    }

    [Fact]
    public async Task Reevaluating_with_rows_is_a_correction_unless_another_run_holds_them()
    {
        await using var office = await ScheduledAsync(Towns.Nightly() with { Forecasts = ["forecasts/*.csv"] });
        var first = await office.NightAsync(1, 10);
        var second = await office.NightAsync(2, 20);
        var late = new Reevaluation { Actuals = Fix((0, 1, "b", 90)).Actuals, IdempotencyKey = "once" };

        Assert.Contains(
            "goteval correct nightly",
            (await Assert.ThrowsAsync<ConflictException>(() => office.Client.ReevaluateAsync(second.Id, late))).Message
        );
        var run = await office.FinishAsync(await office.Client.ReevaluateAsync(first.Id, late));

        Assert.Equal(run.Id, (await office.Client.ReevaluateAsync(first.Id, late)).Id);
        Assert.Equal("50 | 20", await office.Client.ShowAsync());
        Assert.Equal(second.Id, (await office.Client.ResolveAsync("nightly@latest")).Id);
    }

    [Fact]
    public async Task Sending_a_correction_again_counts_it_once()
    {
        await using var office = await ScheduledAsync();
        await office.NightAsync(1, 10);
        var (cards, keyed) = (office.Client.Scorecards, Fix((0, 1, "b", 90)) with { IdempotencyKey = "k" });
        var run = await office.FinishAsync(await cards.CorrectAsync(Name, keyed));

        Assert.Equal(run.Id, (await cards.CorrectAsync(Name, keyed)).Id);
        Assert.Equal(0, (await office.CorrectAsync((0, 1, "b", 90))).Solved);
        await Assert.ThrowsAsync<ConflictException>(() => cards.CorrectAsync(Name, Fix((0, 1, "b", 91)) with { IdempotencyKey = "k" }));

        Assert.Equal(run.Id, Assert.Single(await (await office.CardAsync()).ReadCorrectionsAsync()).Run);
    }

    [Fact]
    public async Task Corrections_at_once_all_count_even_within_one_cell_and_make_one_run_each()
    {
        await using var office = await ScheduledAsync();
        await office.NightAsync(1, [.. Enumerable.Repeat(10, 14)]);
        (int, int, string, int)[] rows =
        [
            (0, 1, "a", 1),
            (0, 1, "b", 3),
            .. Enumerable.Range(1, 13).Select(product => (product, 1, "b", 90)),
        ];

        // By the silo's own clock, or it would take each for interrupted.
        var client = new EvaluationClient(office.Client.Backend, TimeProvider.System);
        await Task.WhenAll(
            rows.Select(row => Task.Run(async () => await office.FinishAsync(await client.Scorecards.CorrectAsync(Name, Fix(row)))))
        );

        int[] scores = [75, .. Enumerable.Repeat(50, 13)];
        Assert.Equal(string.Join(' ', scores), await office.Client.ShowAsync());
        Assert.Equal(scores, await office.ScoresOfAsync(await office.Client.ResolveAsync("nightly@latest")));
        Assert.Equal((15, 16), ((await (await office.CardAsync()).ReadCorrectionsAsync()).Count, (await office.RunsAsync()).Count));
    }

    [Fact]
    public async Task A_correction_that_builds_on_a_cancelled_one_counts_without_it()
    {
        await using var office = await ScheduledAsync();
        await office.NightAsync(1, 10, 20);
        office.Solver.Shut();
        var first = await office.Client.Scorecards.CorrectAsync(Name, Fix((0, 1, "b", 90)));
        var second = await office.Client.Scorecards.CorrectAsync(Name, Fix((1, 1, "b", 80)));
        await office.Client.CancelAsync(first.Id);
        office.Solver.Open();

        Assert.Equal(first.Id, (await office.FinishAsync(second)).Parent);
        Assert.Equal("10 50", await office.Client.ShowAsync());
        Assert.Equal(new[] { 10, 50 }, await office.ScoresOfAsync(await office.Client.ResolveAsync("nightly@latest")));
    }

    [Theory]
    [InlineData("model,product,period,locale,forecast\nArima,p0,2025-01-01,a,1\n", "no model \"Arima\"")]
    [InlineData("horizon,product,period,locale,forecast\n7,p0,2025-01-01,a,1\n", "no horizon \"7\"")]
    [InlineData("product,period,locale,forecast\np0,2025-01-01,a,1\np0,2025-01-01,a,2\n", "a second forecast")]
    public async Task An_unknown_model_or_a_repeated_key_is_refused_and_changes_nothing(string rows, string says)
    {
        await using var office = await ScheduledAsync(
            Towns.Nightly() with
            {
                LookBack = TimeSpan.FromDays(7),
                InputOptions = new() { Duplicates = DuplicateRule.Last },
            }
        );
        await office.NightAsync(1, 10);
        var before = office.Blobs().ToDictionary(file => file, File.ReadAllBytes);

        var error = await Assert.ThrowsAnyAsync<BadInputException>(() =>
            office.Client.Scorecards.CorrectAsync(Name, new() { Forecasts = Towns.Source(rows) })
        );

        Assert.Contains(says, error.Message);
        Assert.Equal(before, office.Blobs().ToDictionary(file => file, File.ReadAllBytes));
    }

    [Fact]
    public async Task Undoing_brings_back_what_a_correction_replaced_and_lasts_through_later_nights()
    {
        await using var office = await ScheduledAsync(Rereading());
        var night = await office.NightAsync(1, 10, 20);
        var (first, second, third) = (
            await office.CorrectAsync((0, 1, "b", 30)),
            await office.CorrectAsync((0, 1, "b", 90), (1, 1, "b", 80)),
            await office.CorrectAsync((0, 1, "b", 270))
        );

        Assert.Equal("75 20", await UndoAsync(second));
        Assert.Equal("25 20", await UndoAsync(third));
        Assert.Equal("10 20", await UndoAsync(first));
        await office.NightAsync(2, 30);

        var card = await office.CardAsync();
        Assert.Equal(("10 20 | 30", 0), (await office.Client.ShowAsync(), card.Info.CorrectedRows));
        Assert.Equal([true, true, true, true], (await card.ReadCorrectionsAsync()).Select(row => row.Withdrawn));
        await Assert.ThrowsAsync<ConflictException>(() => UndoAsync(first));
        await Assert.ThrowsAsync<NotFoundException>(() => UndoAsync(night));

        async Task<string> UndoAsync(RunInfo correction)
        {
            var runs = (await office.RunsAsync()).Count;
            await office.FinishAsync(await office.Client.Scorecards.UndoAsync(Name, correction.Id));
            Assert.Equal(runs + 1, (await office.RunsAsync()).Count);
            return await office.Client.ShowAsync();
        }
    }

    [Fact]
    public async Task Undoing_removes_a_product_that_the_correction_added()
    {
        await using var office = await ScheduledAsync();
        var night = await office.NightAsync(1, 10);
        var added = new Reevaluation { Forecasts = Towns.Source(Towns.Forecasts(2, Day(1))), Actuals = Fix(RowsFor(1, 1, 40)).Actuals };
        var run = await office.FinishAsync(await office.Client.ReevaluateAsync(night.Id, added));
        Assert.Equal("10 40", await office.Client.ShowAsync());

        var undoing = await office.FinishAsync(await office.Client.Scorecards.UndoAsync(Name, run.Id));

        Assert.Equal(("10", 1), (await office.Client.ShowAsync(), undoing.Cells));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_night_and_a_correction_that_pass_each_other_both_count(bool nightIsOvertaken)
    {
        await using var office = await ScheduledAsync(Rereading());
        await office.NightAsync(1, 10, 20);
        await office.Client.Inbox.DeliverAsync(Day(1), [10, 25]);
        await office.Client.Inbox.DeliverAsync(Day(2), [30]);
        var pause = new Pause("write runs/");
        var slow = office.Another(pause.Hook);
        var overtaken = nightIsOvertaken
            ? slow.Schedules.RunNowAsync(Name, DateOf(3))
            : slow.Scorecards.CorrectAsync(Name, Fix((0, 1, "b", 90)));
        await pause.Reached;

        await (nightIsOvertaken ? office.CorrectAsync((0, 1, "b", 90)) : office.RunForAsync(2));
        pause.Resume();
        await office.FinishAsync(await overtaken);

        Assert.Equal("50 25 | 30", await office.Client.ShowAsync());
        Assert.Equal(new[] { 50, 30, 25 }, await office.ScoresOfAsync(await office.Client.ResolveAsync("nightly@latest")));
        Assert.Null(Assert.Single(await (await office.CardAsync()).ReadCorrectionsAsync()).Ended);
    }
}
