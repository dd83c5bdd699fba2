using System.Text.Json;
using System.Text.RegularExpressions;
using GotEval.Input;
using GotEval.Running.Scheduling;
using GotEval.Storage.Formats;

namespace GotEval.Simulation.Tests;

/// <summary>What users do in a schedule. To cover something new, add a stage, and note its outcome in <see cref="Scene.Observed"/>.</summary>
internal static partial class Story
{
    private const string Card = "nightly";

    private static readonly ScoreSettings Nightly = new() { Lambda = 10 };
    private static readonly TimeProvider LastMonth = new ShiftedClock(TimeSpan.FromDays(-30));
    private static readonly PruneOptions OldRuns = new() { OlderThan = TimeSpan.FromDays(7) };

    /// <summary>Seeds take turns among the stories, which are short so that a thousand schedules are quick.</summary>
    public static IReadOnlyList<(string Name, Func<Scene, Task> Play)[]> All { get; } =
    [
        [("score", ScoreLastMonthAsync), ("score again beside a prune", ScoreBesidePruneAsync)],
        [("schedule", ScheduleAsync), ("feed a night beside a correction", FeedBesideCorrectionAsync)],
        [("feed two nights at once", FeedBothAsync), ("correct both beside a prune", CorrectBesidePruneAsync)],
    ];

    /// <summary>Observes the runs as the faults have left them, and that a prune leaves what it would after a clean run.</summary>
    public static async Task ObserveEndAsync(Scene scene)
    {
        await scene.Observer.PruneAsync(OldRuns);
        foreach (var (name, run) in scene.Runs)
        {
            await scene.ObserveAsync(name, run);
        }

        if (await scene.Observer.Scorecards.ListAsync().AnyAsync())
        {
            await ObserveScorecardAsync(scene);
        }

        // A submission that was taken for dead may leave a failed run. If it died before it could say so, a wait finds that out.
        await foreach (var run in scene.Observer.ListRunsAsync().Where(run => !run.HasEnded))
        {
            await scene.CommandAsync("wait for a stray", client => client.WaitAsync(run.Id));
        }

        var runs = await scene.Observer.ListRunsAsync().Where(run => run.State != RunState.Failed).ToListAsync();
        scene.Observed["runs"] = string.Join(' ', runs.Select(run => $"{run.State}"));
        foreach (var prefix in new[] { Layout.Costs, Layout.Inputs, Layout.Results })
        {
            scene.Observed[prefix] = string.Join(
                ' ',
                await scene.Observer.Backend.Blobs.ListAsync(prefix, default).Select(blob => blob.Name).ToListAsync()
            );
        }
    }

    private static Task<RunId> ScoreAsync(Scene scene, TimeProvider? time = null) =>
        scene.RunAsync("score", (client, key) => client.SubmitAsync(new Submission(scene.Nights.First) { IdempotencyKey = key }), time);

    private static Task<PruneResult> PruneAsync(Scene scene) => scene.CommandAsync("prune", client => client.PruneAsync(OldRuns));

    private static Task<RunId> ScoreLastMonthAsync(Scene scene) => ScoreAsync(scene, LastMonth);

    /// <summary>The new run needs the very blobs that the prune is removing.</summary>
    private static async Task ScoreBesidePruneAsync(Scene scene)
    {
        var pruning = PruneAsync(scene);
        scene.Runs["first"] = await ScoreAsync(scene);
        await pruning;
    }

    private static async Task<RunId> CorrectAsync(Scene scene, IReadOnlyList<InputSource> actuals) =>
        await scene.RunAsync("correct", (client, key) =>
            client.Scorecards.CorrectAsync(Card, new Correction { Actuals = actuals, IdempotencyKey = key })
        );

    private static Task<RunId> FeedAsync(Scene scene, string role, InputSet night) =>
        scene.RunAsync(role, (client, key) => client.SubmitAsync(
                new Submission(night)
                {
                    Settings = Nightly,
                    Scorecard = Card,
                    IdempotencyKey = key,
                }
            ));

    private static async Task FeedBothAsync(Scene scene)
    {
        var runs = await Task.WhenAll(FeedAsync(scene, "feed", scene.Nights.First), FeedAsync(scene, "feed another", scene.Nights.Second));
        (scene.Runs["first"], scene.Runs["second"]) = (runs[0], runs[1]);
    }

    /// <summary>Both change the scorecard's one record.</summary>
    private static async Task FeedBesideCorrectionAsync(Scene scene)
    {
        var correcting = CorrectAsync(scene, scene.Nights.Late);
        scene.Runs["second"] = await FeedAsync(scene, "feed", scene.Nights.Second);
        scene.Runs["corrected"] = await correcting;
    }

    private static async Task CorrectBesidePruneAsync(Scene scene)
    {
        var pruning = PruneAsync(scene);

        // Which night's run leads the correction depends on which came first, so only the scorecard is observed.
        await CorrectAsync(scene, scene.Nights.Later);
        await pruning;
    }

    private static async Task ObserveScorecardAsync(Scene scene)
    {
        var card = await scene.Observer.Scorecards.OpenAsync(Card);
        scene.Observed["card: nights"] = $"{card.Nights.Count}";
        scene.Observed["card: trend"] = TextOf(await card.ReadTrendAsync());
        scene.Observed["card: scores"] = TextOf(
            await card.ReadScoresAsync()
                .Select(row => new
                {
                    row.Score.Key,
                    row.Score.Got,
                    row.Score.ActualTotal,
                })
                .ToListAsync()
        );
        scene.Observed["card: corrections"] = TextOf(await card.ReadCorrectionsAsync());
    }

    /// <summary>Without run ids and times, which differ from one schedule to the next.</summary>
    private static string TextOf<T>(T value) => RunsAndTimes().Replace(JsonSerializer.Serialize(value, Json.Options), "*");

    [GeneratedRegex(@"\d{8}-\d{6}-\w{8}|\d{4}-\d\d-\d\dT[^""]+")]
    private static partial Regex RunsAndTimes();

    /// <summary>Two silos find the same occurrence due, as when a reminder ticks twice.</summary>
    private static async Task ScheduleAsync(Scene scene)
    {
        foreach (var file in scene.Nights.FirstFiles)
        {
            await scene.CommandAsync("deliver", async client =>
            {
                await using var content = File.OpenRead(file);
                await client.Inbox.PutAsync(Path.GetFileName(file), content);
                return true;
            });
        }

        // Half a day from now, so that no second occurrence comes due meanwhile.
        var schedule = new Schedule(Card, $"0 {(DateTime.UtcNow.Hour + 12) % 24} * * *")
        {
            Forecasts = ["forecasts.csv"],
            Actuals = ["actuals.csv"],
            Locales = ["locales.csv"],
            Settings = Nightly,
        };
        await scene.CommandAsync("add", client => client.Schedules.AddAsync(schedule, replace: true), LastMonth);
        await Task.WhenAll(TickAsync("tick"), TickAsync("second tick"));
        var run = (await scene.Observer.Schedules.GetAsync(schedule.Name)).LastRun!;
        run = await scene.CommandAsync("wait", client => client.WaitAsync(run.Id));
        Assert.True(run.State == RunState.Completed, $"The scheduled run is {run.State}: {run.Error}");
        scene.Runs["scheduled"] = run.Id;

        Task TickAsync(string role) =>
            scene.CommandAsync(role, client =>
                new ScheduleRunner(client.Backend, TimeProvider.System).StartDueAsync(schedule.Name, default)
            );
    }

    private sealed class ShiftedClock(TimeSpan by) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + by;
    }
}
