using System.Collections.Concurrent;
using GotEval.Input;
using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class FeedingTests
{
    [Fact]
    public async Task Each_product_and_period_comes_from_the_newest_run_that_has_its_actuals()
    {
        await using var office = new Office();
        var first = await office.FeedAsync(1, 10, 20, 30);
        await office.FeedAsync(2, 40);
        var partial = await office.FinishAsync(
            await office.Client.SubmitAsync(
                Feeding(Towns.Input([0, 0, 0, 0], Day(1)) with { Actuals = Towns.Source(Rows(RowsFor(1, 1, 50))) })
            )
        );

        Assert.Equal("10 50 30 - | 40", await office.Client.ShowAsync());
        var card = await office.CardAsync();
        Assert.Equal([first.Id, partial.Id, first.Id], await card.ReadScoresAsync().Take(3).Select(row => row.Run).ToListAsync());
        var trend = await card.ReadTrendAsync();
        Assert.Equal([(4L, 30.0), (1L, 40.0)], trend.Select(row => (row.Cells, Math.Round(row.GotWeighted!.Value, 6))));
        var results = await card.ReadResultsAsync();
        Assert.Equal(trend, results.Periods);
        Assert.Equal(130, (await results.Stored.ReadFlowsAsync(default)).Single().Locales[1].Deficit, 6);
    }

    [Fact]
    public async Task Nights_add_up_to_what_one_run_of_all_their_rows_gives()
    {
        await using var office = new Office();
        var random = new Random(15);
        int[][] scores = [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, 3000).Select(_ => random.Next(100)).ToArray())];
        var table = Towns.Source(
            "product,weight,aisle\n" + string.Concat(Enumerable.Range(0, 3000).Select(p => $"p{p},{1 + (p % 4)},{p % 3}\n"))
        );
        var inputs = scores.Select((night, day) => Towns.Input(night, Day(day + 1)) with { ProductTable = table }).ToList();
        foreach (var input in inputs)
        {
            await office.FinishAsync(await office.Client.SubmitAsync(Feeding(input) with { GroupBy = "aisle" }));
        }

        await office.CorrectAsync(RowsFor(2999, 2, 7));
        scores[1][2999] = 7;

        var all = inputs[0] with
        {
            Forecasts = [.. inputs.SelectMany(input => input.Forecasts)],
            Actuals = [.. scores.SelectMany((night, day) => Towns.Source(Towns.Actuals(night, Day(day + 1))))],
        };
        var whole = await office.Client.OpenAsync(
            (await office.FinishAsync(await office.Client.SubmitAsync(new(all) { GroupBy = "aisle" }))).Id
        );
        var card = await office.CardAsync();
        var summed = await card.ReadResultsAsync();
        Assert.Equal(await whole.ReadSortedScoresAsync(), await summed.ReadSortedScoresAsync());
        Assert.Equal(whole.Models, summed.Models);
        Assert.Equal(whole.Periods, await card.ReadTrendAsync());
        Assert.Equal(await whole.ReadGroupsAsync(), await summed.ReadGroupsAsync());
        var groups = await card.ReadGroupTrendAsync();
        Assert.Equal((9, 9000), (groups.Count, groups.Sum(row => row.Aggregate.Scored)));
    }

    [Fact]
    public async Task Writers_at_once_lose_nothing()
    {
        await using var office = new Office();
        var inputs = Enumerable
            .Range(0, 8)
            .Select(writer =>
                Towns.Input([0, 0, 0, 0], Day(1 + (writer / 4))) with
                {
                    Actuals = Towns.Source(Rows(RowsFor(writer % 4, 1 + (writer / 4), writer + 1))),
                }
            );

        await Task.WhenAll(
            inputs.Select(input => Task.Run(async () => await office.FinishAsync(await office.Another().SubmitAsync(Feeding(input)))))
        );

        Assert.Equal("1 2 3 4 | 5 6 7 8", await office.Client.ShowAsync());
        Assert.Equal(8, (await office.CardAsync()).Nights.Count);
    }

    [Fact]
    public async Task An_older_run_that_ends_later_does_not_displace_a_newer_one()
    {
        await using var office = new Office();
        var pause = new Pause("write runs/");
        var older = office.Another(pause.Hook).SubmitAsync(Feeding(Towns.Input([10, 20], Day(1))));
        await pause.Reached;

        await office.FeedAsync(1, 30);
        pause.Resume();
        await office.FinishAsync(await older);

        Assert.Equal("30 20", await office.Client.ShowAsync());
    }

    [Fact]
    public async Task A_what_if_enters_no_scorecard_and_no_history()
    {
        await using var office = await ScheduledAsync();
        var night = await office.NightAsync(1, 10);
        var changes = new Reevaluation
        {
            Settings = new() { Lambda = 0.2 },
            Actuals = Towns.Source(Rows(RowsFor(0, 1, 60))),
        };

        var whatIf = await office.FinishAsync(await office.Client.ReevaluateAsync(night.Id, changes));
        var ofWhatIf = await office.FinishAsync(await office.Client.ReevaluateAsync(whatIf.Id, new() { Settings = night.Settings }));

        Assert.True(whatIf.WhatIf && ofWhatIf.WhatIf);
        Assert.Equal("10", await office.Client.ShowAsync());
        Assert.Equal(night.Id, (await office.Client.ResolveAsync("nightly@latest")).Id);
        Assert.Equal(night.Id, Assert.Single(await office.Client.ReadHistoryAsync("p0")).Run);
        Assert.Equal(night.Id, Assert.Single(await office.Client.ReadHistoryAsync("p0", Name)).Run);
        Assert.Equal(night.Id, Assert.Single(await office.Client.ListRunsAsync(new RunFilter { Schedule = Name }).ToListAsync()).Id);
        Assert.Empty(await (await office.CardAsync()).ReadCorrectionsAsync());
    }

    [Fact]
    public async Task Other_settings_or_locales_are_named_wherever_they_are_added_up()
    {
        await using var office = new Office();
        await office.FeedAsync(1, 10);
        var alike = await office.FeedAsync(2, 10);
        Assert.Empty(alike.Input.Notes.Concat((await office.CardAsync()).Warnings()));

        var other = await office.FinishAsync(
            await office.Client.SubmitAsync(Feeding(Towns.Input([10], Day(3))) with { Settings = new() { Lambda = 10 } })
        );
        await office.FinishAsync(
            await office.Client.SubmitAsync(Feeding(Towns.Input([10], Day(4)) with { Locales = Towns.Source(Towns.Locales + "c,50,0\n") }))
        );

        Assert.Contains("lambda from 50 to 10", Assert.Single(other.Input.Notes));
        var card = await office.CardAsync();
        Assert.Equal(
            [null, "lambda from 50 to 10", "lambda from 10 to 50, other locales or costs"],
            card.Spans().Select(span => span.Differs)
        );
        var results = await card.ReadResultsAsync();
        Assert.Contains(await results.ReadWarningsAsync(), warning => warning.Contains("in 2025-01-03, lambda", StringComparison.Ordinal));
        Assert.Equal(10, (await results.Stored.ReadFlowsAsync(default)).Single().Locales[1].Deficit, 6);
        Assert.Empty(card.Warnings(card.ResolveRange(null, Day(2))));
    }

    [Fact]
    public async Task A_night_is_named_by_its_date_whenever_it_was_run()
    {
        await using var office = await ScheduledAsync();
        var newest = await office.NightAsync(5, 50);
        await office.NightAsync(4, 40);
        var again = await office.NightAsync(4, 41);
        var failed = await office.Client.Schedules.RunNowAsync(Name, DateOf(7));

        Assert.Equal(newest.Id, (await office.Client.ResolveAsync("nightly@latest")).Id);
        Assert.Equal(failed.Id, (await office.Client.ResolveAsync("nightly@latest", completedOnly: false)).Id);
        Assert.Equal(again.Id, (await office.Client.ResolveAsync("nightly@2025-01-05")).Id);
        Assert.Equal(again.Id, (await office.Client.ResolveAsync("latest")).Id);
        Assert.Contains(
            "nightly@2025-01-06",
            (await Assert.ThrowsAsync<NotFoundException>(() => office.Client.ResolveAsync("nightly@2025-02-01"))).Message
        );
        await Assert.ThrowsAsync<NotFoundException>(() => office.Client.ResolveAsync("weekly@latest"));
        await Assert.ThrowsAsync<BadInputException>(() => office.Client.ResolveAsync("nightly@yesterday"));
    }

    [Fact]
    public async Task The_trend_reads_only_aggregates()
    {
        await using var office = new Office();
        await office.FeedAsync(1, 10);
        await office.FeedAsync(2, 20);
        var read = new ConcurrentBag<string>();
        var reader = office.Another(operation =>
        {
            read.Add(operation.Split('/')[0]);
            return Task.CompletedTask;
        });

        Assert.Equal(2, (await (await reader.Scorecards.OpenAsync(Name)).ReadTrendAsync()).Count);

        Assert.Equal(["read schedules", "read scorecards", "read sheets"], read.Distinct().Order());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Pruning_keeps_the_scores_and_the_newest_night_by_date(bool scheduled)
    {
        await using var office = scheduled ? await ScheduledAsync() : new Office();
        Func<int, int[], Task<RunInfo>> run = scheduled ? office.NightAsync : office.FeedAsync;
        await run(1, [10]);
        await office.CorrectAsync(RowsFor(0, 1, 11));
        var newest = await run(3, [30]);
        await run(2, [20]);

        var pruned = await office.Client.PruneAsync(new() { KeepLast = 0 });

        Assert.Equal(newest.Id, Assert.Single(pruned.Kept).Id);
        Assert.Equal((1, 1, 3), (office.Blobs("inputs").Count, office.Blobs("results").Count, office.Blobs("scores").Count));
        Assert.Equal("11 | 20 | 30", await office.Client.ShowAsync());
        var card = await office.CardAsync();
        var results = await card.ReadResultsAsync();
        Assert.Equal(2, (await card.ReadCorrectionsAsync()).Count);
        Assert.Contains("cover 1 of the 3 periods", Assert.Single(results.Info.Input.Notes));
        Assert.NotEmpty((await results.ReadPlanAsync(new(new("", ""), "p0", new(Day(3))))).Lanes);
        await Assert.ThrowsAsync<ConflictException>(() => results.ReadPlanAsync(new(new("", ""), "p0", new(Day(1)))));
        Assert.Contains("pruned", (await Assert.ThrowsAsync<ConflictException>(() => office.CorrectAsync(RowsFor(0, 2, 5)))).Message);

        // The clock says noon on the 11th, so only the 3rd ended less than eight days ago.
        var rule = new PruneOptions { ScoresOlderThan = TimeSpan.FromDays(8) };
        var wouldGo = await office.Client.PruneAsync(rule with { DryRun = true });
        Assert.Equal("11 | 20 | 30", await office.Client.ShowAsync());
        var went = await office.Client.PruneAsync(rule);
        Assert.Equal((2, 0, wouldGo.Blobs), (went.Periods[Name].Count, went.Removed.Count, went.Blobs));
        Assert.Equal("30", await office.Client.ShowAsync());
        Assert.Single(office.Blobs("scores"));
    }

    [Fact]
    public async Task A_lost_record_is_made_again_from_the_runs_and_a_lost_part_by_scoring_again()
    {
        await using var office = await ScheduledAsync();
        await office.NightAsync(1, 10, 20);
        await office.NightAsync(2, 30, 40);
        await office.CorrectAsync((0, 1, "b", 90), (1, 2, "b", 60));

        File.WriteAllText(office.Blobs("scorecards").Single(), "damaged");
        Assert.Contains("scorecards/nightly", Assert.Single(await office.Client.Scorecards.ListAsync().ToListAsync()).Error);
        File.Delete(office.Blobs("scorecards").Single());
        Assert.Equal("50 20 | 30 50", await office.Client.ShowAsync());
        Assert.Equal(2, (await office.CardAsync()).Info.CorrectedRows);

        office.Blobs("scores").ForEach(File.Delete);
        Assert.Contains("score the period's files again", (await Assert.ThrowsAsync<StoreException>(office.Client.ShowAsync)).Message);
        await office.RunForAsync(1);
        await office.RunForAsync(2);
        Assert.Equal("50 20 | 30 50", await office.Client.ShowAsync());
    }

    [Fact]
    public async Task A_name_that_cannot_be_a_scorecard_is_refused_before_any_run()
    {
        await using var office = new Office();

        await Assert.ThrowsAsync<BadInputException>(() => office.Client.SubmitAsync(new(new InputSet()) { Scorecard = "../a@b" }));

        Assert.Empty(office.Blobs());
    }
}
