using System.Collections.Concurrent;
using GotEval.Input;
using GotEval.Input.Periods;

namespace GotEval.Service.Tests;

public sealed class QueryTests(QueryTests.ManyShards stored) : IClassFixture<QueryTests.ManyShards>
{
    private static readonly Period Week = new(Catalogue.PeriodAt(3));

    [Theory]
    [InlineData(777, null)]
    [InlineData(50, "m1")]
    public async Task Pages_join_up_to_the_whole(int size, string? model)
    {
        var results = await stored.Office.Client.OpenAsync(stored.Run.Id);
        var filter = model is null ? new ScoreFilter() : new ScoreFilter { Model = model, Period = Week };
        var pages = new List<ScorePage>();

        do
        {
            pages.Add(await results.ReadPageAsync(filter, size, pages.LastOrDefault()?.Next));
        } while (pages[^1].Next is not null);

        Assert.Equal(await results.ReadScoresAsync(filter).ToListAsync(), pages.SelectMany(page => page.Scores));
        Assert.All(pages, page => Assert.InRange(page.Scores.Count, page.Next is null ? 1 : size, size));
    }

    [Theory]
    [InlineData(Ranking.Score)]
    [InlineData(Ranking.Contribution)]
    public async Task The_worst_cells_are_the_top_of_a_full_sort(Ranking ranking)
    {
        var results = await stored.Office.Client.OpenAsync(stored.Run.Id);
        var period = (await results.ReadSortedScoresAsync()).Where(cell => cell.Key.Period == Week);

        var worst = await results.ReadWorstAsync(new ScoreFilter { Period = Week }, 7, ranking);

        Assert.Equal(period.OrderByDescending(cell => cell.Got * (ranking == Ranking.Score ? 1 : cell.ActualTotal)).Take(7), worst);
    }

    [Fact]
    public async Task One_plan_one_period_and_a_diff_read_only_their_own_shards()
    {
        var read = new ConcurrentDictionary<string, bool>();
        var reader = stored.Office.Another(next =>
            Task.FromResult(next.StartsWith("read results/", StringComparison.Ordinal) && read.TryAdd(next, true))
        );
        var correction = new Reevaluation { Actuals = [InputSource.FromRows([new ActualRow("p0007", Week.Label, "l001", 9999)])] };
        var child = await stored.Office.FinishAsync(await stored.Office.Client.ReevaluateAsync(stored.Run.Id, correction));
        var results = await reader.OpenAsync(stored.Run.Id);
        Assert.InRange(results.Stored.Manifest.Shards.Count, 6, 99);

        Assert.Empty(read);
        Assert.NotEmpty((await results.ReadPlanAsync(new CellKey(new("m0", ""), "p0007", Week))).Lanes);
        Assert.Single(read);
        Assert.Equal(200, await results.ReadScoresAsync(new ScoreFilter { Period = Week }).CountAsync());
        Assert.InRange(read.Count, 1, 2);
        read.Clear();
        var moved = await new RunDiff(results, await reader.OpenAsync(child.Id)).ReadCellsAsync().ToListAsync();
        Assert.Equal(["m0", "m1"], moved.Select(cell => cell.Either.Key.Series.Model));
        Assert.Equal(2, read.Count);
    }

    [Fact]
    public async Task Reading_can_be_cancelled()
    {
        var results = await stored.Office.Client.OpenAsync(stored.Run.Id);
        using var stop = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
        {
            await foreach (var _ in results.ReadScoresAsync(cancellationToken: stop.Token))
            {
                await stop.CancelAsync();
            }
        });
    }

    public sealed class ManyShards : IAsyncLifetime
    {
        internal Office Office { get; } = new();

        internal RunInfo Run { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            var files = new Catalogue(Products: 100, Periods: 40, Locales: 52, Models: 2).WriteTo(Office.Files.Root);
            var input = new InputSet
            {
                Forecasts = InputSource.FromPath(files[1]),
                Actuals = InputSource.FromPath(files[3]),
                Locales = InputSource.FromPath(files[5]),
            };
            Run = await Office.FinishAsync(await Office.Client.SubmitAsync(new Submission(input)));
        }

        public ValueTask DisposeAsync() => Office.DisposeAsync();
    }
}
