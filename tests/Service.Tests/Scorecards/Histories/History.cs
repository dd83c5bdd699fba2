using GotEval.Input;
using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests.Histories;

/// <summary>A seeded history of one scorecard, played on a real store and on the plain rule, which are compared after every step.</summary>
internal abstract class History(int seed, PlainScorecard rule) : IAsyncDisposable
{
    protected static readonly string[] Models = ["arima", "ets", "naive"];
    protected static readonly string[] Products = ["jam", "oil", "tea"];

    private readonly List<string> _story = [];
    private readonly MortalStore _store = new();
    private SortedDictionary<string, string> _held = [];

    /// <summary>How often each kind of step was played, so that a test can tell that its seeds reach them all.</summary>
    public Dictionary<string, int> Played { get; } = [];

    protected Random Random { get; } = new(seed);

    protected PlainScorecard Rule => rule;

    protected EvaluationClient Client => _store.Client;

    protected bool HasPruned { get; private set; }

    /// <summary>Periods that the rule no longer speaks of, since rows were left out of them. While their alert stands they must not change.</summary>
    protected HashSet<string> Frozen { get; } = [];

    protected ScoreSettings Settings => new() { Unsold = rule.Unsold ? AbsentRule.Zero : null };

    protected virtual InputOptions Options => new();

    /// <returns>What went wrong, with the steps that led to it. Null if nothing did.</returns>
    public async Task<string?> PlayAsync(int days)
    {
        try
        {
            await BeginAsync();
            for (var day = 6; day < 6 + days; day++)
            {
                await PlayDayAsync(day);
                await MaybeAsync(Options.Pool is null ? 0.3 : 0, CorrectAsync);
                await MaybeAsync(0.12, UndoAsync);
                await MaybeAsync(0.1, PruneAsync);
            }

            return null;
        }
        catch (Exception error)
        {
            return $"Seed {seed}:\n{string.Join('\n', _story.TakeLast(25))}\n{error}";
        }
    }

    public ValueTask DisposeAsync() => _store.DisposeAsync();

    protected virtual Task BeginAsync() => Task.CompletedTask;

    protected abstract Task PlayDayAsync(int day);

    protected bool Chance(double share) => Random.NextDouble() < share;

    protected T OneOf<T>(IEnumerable<T> items) => items.ElementAt(Random.Next(items.Count()));

    protected Task MaybeAsync(double share, Func<Task> step) => Chance(share) ? step() : Task.CompletedTask;

    protected void Tell(string kind, string detail = "")
    {
        Played[kind] = Played.GetValueOrDefault(kind) + 1;
        _story.Add($"{kind} {detail}");
    }

    /// <summary>Adds a forecast, or with no model actuals, of most products and most towns.</summary>
    protected Rows Draw(Rows rows, string? model, string horizon, int day, double products = 0.9, double towns = 0.85)
    {
        foreach (var product in Products.Where(product => Chance(products) || (products > 0.5 && product == Products[0])))
        {
            foreach (var town in "abc".Where(town => Chance(towns) || (towns > 0.5 && town == 'a')))
            {
                rows[new(model, horizon, product, Day(day), $"{town}")] = Random.Next(1, 50);
            }
        }

        return rows;
    }

    /// <summary>Sees a run through. Now and then everything is killed on the way, and the user then does what is needed to finish.</summary>
    /// <param name="start">Starts the run. Called again, it finishes or repeats what it began.</param>
    protected async Task<RunInfo> RunAsync(Func<Task<RunInfo>> start)
    {
        _store.MarkAfter(Chance(0.15) ? Random.Next(30) : -1);
        var run = await Client.WaitAsync((await start()).Id);
        var after = await ReadAsync();
        if (_store.GoBackToMark())
        {
            Tell("kill");
            var left = await ReadAsync();
            Assert.True(
                left.SequenceEqual(_held) || left.SequenceEqual(after),
                "A kill left the scorecard neither as before nor as after."
            );
            await foreach (var open in Client.ListRunsAsync().Where(one => one.State is RunState.Running or RunState.Interrupted).Reverse())
            {
                await Client.WaitAsync(open.Id);
            }

            run = await Client.WaitAsync((await start()).Id);
        }

        return run;
    }

    /// <summary>The periods that standing alerts say have lost rows to a prune.</summary>
    protected async Task<List<string>> LeftOutAsync(IEnumerable<string> periods)
    {
        var alerts = (await Client.Scorecards.OpenAsync(Name))
            .Info.Alerts.Where(alert => alert.Message.Contains("New rows for", StringComparison.Ordinal))
            .ToList();
        Assert.True(HasPruned || alerts.Count == 0, $"Nothing was pruned, and yet: {alerts.FirstOrDefault()?.Message}");
        return [.. periods.Distinct().Where(period => alerts.Exists(alert => alert.Message.Contains(period, StringComparison.Ordinal)))];
    }

    protected async Task CompareAsync()
    {
        var (held, before) = (await ReadAsync(), _held);
        var expected = Options.Pool is null ? rule.Scores() : await ScoreAfreshAsync();
        var standing = Frozen.Count == 0 ? [] : await LeftOutAsync(Frozen);
        _held = held;
        Same(Only(expected, period => !Frozen.Contains(period)), Only(held, period => !Frozen.Contains(period)));
        Same(Only(before, standing.Contains), Only(held, standing.Contains));
        if (held.Count > 0)
        {
            // The trend is kept apart from the scores, and must say the same.
            var card = await Client.Scorecards.OpenAsync(Name);
            Assert.Equal((await card.ReadResultsAsync()).Periods, await card.ReadTrendAsync());
        }

        static List<string> Only(SortedDictionary<string, string> cells, Func<string, bool> period) =>
            [.. cells.Where(cell => period(cell.Key.Split(' ')[0])).Select(cell => $"{cell.Key}: {cell.Value}")];

        static void Same(List<string> wanted, List<string> found) =>
            Assert.True(
                wanted.SequenceEqual(found),
                $"The scorecard lacks [{string.Join("; ", wanted.Except(found))}] and has [{string.Join("; ", found.Except(wanted))}]."
            );
    }

    protected static InputSet InputOf(Rows rows) =>
        new()
        {
            Forecasts = Towns.Source(rows.Csv(actuals: false)),
            Actuals = Towns.Source(rows.Csv(actuals: true)),
            Locales = Towns.Source(PlainScorecard.Locales),
        };

    private static SortedDictionary<string, string> Describe(IEnumerable<CellScore> cells) =>
        new(
            cells.ToDictionary(
                cell => PlainScorecard.KeyOf(cell.Key),
                cell =>
                    cell.Status == CellStatus.NoActuals ? "no actuals"
                    : cell.Status == CellStatus.ZeroActual ? "unsold"
                    : PlainScorecard.TextOf(cell.ForecastTotal, cell.ActualTotal!.Value, cell.Emd!.Value)
            ),
            StringComparer.Ordinal
        );

    private async Task<SortedDictionary<string, string>> ReadAsync() =>
        Describe(
            await Client.Scorecards.ListAsync().AnyAsync()
                ? await (await Client.Scorecards.OpenAsync(Name)).ReadScoresAsync().Select(row => row.Score).ToListAsync()
                : []
        );

    /// <summary>Which days a pool adds up is the reader's rule, so here the truth is one run of all the rows.</summary>
    private async Task<SortedDictionary<string, string>> ScoreAfreshAsync()
    {
        if (rule.Demand.Count == 0)
        {
            return [];
        }

        var run = await Client.WaitAsync((await Client.SubmitAsync(new(InputOf(rule.Demand) with { Options = Options }))).Id);
        var cells = await (await Client.OpenAsync(run.Id)).ReadSortedScoresAsync();
        return Describe(
            cells
                .GroupBy(cell => cell.Key.Period)
                .Where(period => period.Any(cell => cell.Status != CellStatus.NoActuals))
                .SelectMany(period => period)
        );
    }

    private async Task CorrectAsync()
    {
        var scored = rule.Scores().Keys.Select(key => key.Split(' ')).Select(key => (key[0], key[1])).ToHashSet();
        var sides = rule
            .Source.Keys.Select(row => row.Side)
            .Distinct()
            .Where(side => scored.Contains((side.Period, side.Product)) && !Frozen.Contains(side.Period))
            .ToList();
        if (sides.Count == 0)
        {
            return;
        }

        // Recent rows are corrected most, so that corrections meet each other and the files that change.
        var rows = new Rows();
        for (var count = Random.Next(1, 4); count > 0; count--)
        {
            rows[
                OneOf(sides.OrderBy(side => side.Period, StringComparer.Ordinal).TakeLast(Chance(0.7) ? 12 : 1000)) with
                {
                    Locale = $"{OneOf("abc")}",
                }
            ] = Random.Next(50, 99);
        }

        var correction = new Correction
        {
            Actuals = rows.Keys.Any(row => row.Model is null) ? Towns.Source(rows.Csv(actuals: true)) : [],
            Forecasts = rows.Keys.Any(row => row.Model is not null) ? Towns.Source(rows.Csv(actuals: false)) : [],
            IdempotencyKey = $"{_story.Count}",
        };
        await ReviseAsync(
            "correct",
            string.Join(' ', rows),
            () => Client.Scorecards.CorrectAsync(Name, correction),
            run => rule.Correct(run, rows)
        );
    }

    private async Task UndoAsync()
    {
        if (rule.Corrections.Any() && Frozen.Count == 0)
        {
            var (correction, key) = (OneOf(rule.Corrections), $"{_story.Count}");
            await ReviseAsync(
                "undo",
                $"{correction}",
                () => Client.Scorecards.UndoAsync(Name, correction, key),
                _ => rule.Undo(correction)
            );
        }
    }

    private async Task ReviseAsync(string kind, string detail, Func<Task<RunInfo>> start, Action<RunId> follow)
    {
        try
        {
            Tell(kind, detail);
            var run = await RunAsync(start);
            Assert.True(run.State == RunState.Completed, run.Error);
            follow(run.Id);
        }
        catch (ConflictException refusal) when (HasPruned && refusal.Message.Contains("pruned", StringComparison.Ordinal))
        {
            _store.MarkAfter(-1);
            Tell("refused as pruned");
        }

        await CompareAsync();
    }

    private async Task PruneAsync()
    {
        var keep = Random.Next(1, 6);
        Tell("prune", $"{keep}");
        HasPruned = true;
        await Client.PruneAsync(new() { KeepLast = keep });
        await CompareAsync();
    }
}
