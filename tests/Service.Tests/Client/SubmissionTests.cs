using GotEval.Input;
using GotEval.Silo;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Service.Tests;

public sealed class SubmissionTests
{
    [Fact]
    public async Task A_client_from_the_container_scores_rows_in_memory()
    {
        using var files = new ScratchFolder();
        using var services = new ServiceCollection().AddEmbeddedEvaluationClient(files.Root).BuildServiceProvider();
        var client = services.GetRequiredService<EvaluationClient>();
        var input = new InputSet
        {
            Forecasts = [InputSource.FromRows([new ForecastRow("tea", "2025-W03", "a", 3), new ForecastRow("tea", "2025-W03", "b", 1)])],
            Actuals = [InputSource.FromRows([new ActualRow("tea", "2025-W03", "a", 1), new ActualRow("tea", "2025-W03", "b", 3)])],
            Locales = [InputSource.FromRows([new Locale("a", X: 0), new Locale("b", X: 100)], GeographyKind.Euclidean)],
        };

        var run = await client.WaitAsync((await client.SubmitAsync(new Submission(input))).Id);

        Assert.Equal(50, Assert.Single((await client.OpenAsync(run.Id)).Periods).GotWeighted!.Value, 1e-6);
    }

    [Fact]
    public async Task Submissions_under_one_key_make_one_run_until_it_is_pruned()
    {
        await using var office = new Office();
        var submission = new Submission(Towns.Input([1])) { IdempotencyKey = "week/3" };

        var racing = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => office.Another().SubmitAsync(submission))));
        var run = await office.FinishAsync(Assert.Single(racing.DistinctBy(made => made.Id)));
        await office.Client.PruneAsync(new() { KeepLast = 1 });

        Assert.Equal(run.Id, (await office.Client.SubmitAsync(submission)).Id);
        await Assert.ThrowsAsync<ConflictException>(() => office.Client.SubmitAsync(submission with { Input = Towns.Input([2]) }));
        await Assert.ThrowsAsync<ConflictException>(() => office.Client.SubmitAsync(submission with { Settings = new() { Lambda = 9 } }));
        Assert.Single(await office.RunsAsync());
        await office.Client.PruneAsync(new() { KeepLast = 0 });
        Assert.NotEqual(run.Id, (await office.FinishAsync(await office.Client.SubmitAsync(submission))).Id);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_retry_after_a_death_at_any_step_gives_one_whole_run(bool prunedBetween)
    {
        await using var office = new Office();
        Death death;
        var steps = 0;
        do
        {
            death = new Death(changesAllowed: steps++);
            var submission = new Submission(Towns.Input([steps])) { IdempotencyKey = $"key {steps}" };

            await Record.ExceptionAsync(() => office.Another(death.Hook).SubmitAsync(submission));
            office.AgeLeases();
            await office.Client.PruneAsync(new() { KeepLast = 99, DryRun = !prunedBetween });

            Assert.Equal(
                new[] { steps },
                await office.ScoresOfAsync(await office.FinishAsync(await office.Client.SubmitAsync(submission)))
            );
            Assert.Equal(steps, (await office.RunsAsync()).Count);
        } while (death.HasCome);

        Assert.InRange(steps, 7, 20);
    }

    [Fact]
    public async Task History_spans_runs_and_takes_each_cell_from_the_newest()
    {
        await using var office = new Office();
        var first = await office.FinishAsync(await office.Client.SubmitAsync(new Submission(Towns.Input([10, 1], "9"))));
        var second = await office.FinishAsync(await office.Client.SubmitAsync(new Submission(Towns.Input([20, 1], "10"))));
        var corrected = await office.FinishAsync(
            await office.Client.ReevaluateAsync(first.Id, new() { Actuals = Towns.Source(Towns.Actuals([15], "9")) })
        );

        var history = await office.Client.ReadHistoryAsync("p0");

        Assert.Equal(
            [(corrected.Id, "9", 15), (second.Id, "10", 20)],
            history.Select(row => (row.Run, row.Score.Key.Period.Label, Math.Round(row.Score.Got!.Value)))
        );
        Assert.Single(await office.Client.ReadHistoryAsync("p0", runs: 1));
    }

    [Fact]
    public async Task History_keeps_a_score_when_a_later_run_has_no_actuals_for_it()
    {
        await using var office = new Office();
        var forecasts = Towns.Source("product,period,locale,forecast\np0,1,a,100\np0,2,a,100\np0,3,a,100\n");
        await office.FinishAsync(await office.Client.SubmitAsync(new Submission(Towns.Input([10], "1") with { Forecasts = forecasts })));
        await office.FinishAsync(await office.Client.SubmitAsync(new Submission(Towns.Input([20], "2") with { Forecasts = forecasts })));

        var history = await office.Client.ReadHistoryAsync("p0");

        Assert.Equal([10, 20, null], history.Select(row => row.Score.Got is { } got ? (int?)Math.Round(got) : null));
    }
}
