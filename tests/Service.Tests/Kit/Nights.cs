using System.Globalization;
using GotEval.Input;

namespace GotEval.Service.Tests;

/// <summary>Nights of January 2025 on the scorecard <c>nightly</c>, over the two <see cref="Towns"/>.</summary>
internal static class Nights
{
    public const string Name = "nightly";

    public static string Day(int day) => Period.Of(DateOf(day)).Label;

    public static DateOnly DateOf(int day) => new DateOnly(2025, 1, 1).AddDays(day - 1);

    /// <summary>Rows of actuals, each as product, day, locale and value.</summary>
    public static string Rows(params (int Product, int Day, string Locale, int Value)[] rows) =>
        "product,period,locale,actual\n" + string.Concat(rows.Select(row => $"p{row.Product},{Day(row.Day)},{row.Locale},{row.Value}\n"));

    /// <summary>The rows that make a product score so much.</summary>
    public static (int, int, string, int)[] RowsFor(int product, int day, int score) =>
        [(product, day, "a", 100 - score), (product, day, "b", score)];

    public static Correction Fix(params (int, int, string, int)[] rows) => new() { Actuals = Towns.Source(Rows(rows)) };

    public static Task PutAsync(this Office office, string path, string text) => office.Client.Inbox.PutAsync(path, Towns.StreamOf(text));

    /// <summary>Delivers a day's files, and runs the schedule for the morning after.</summary>
    public static async Task<RunInfo> NightAsync(this Office office, int day, params int[] scores)
    {
        await office.Client.Inbox.DeliverAsync(Day(day), scores);
        return await office.RunForAsync(day);
    }

    public static async Task<RunInfo> RunForAsync(this Office office, int day) =>
        await office.FinishAsync(await office.Client.Schedules.RunNowAsync(Name, DateOf(day + 1)));

    public static Submission Feeding(InputSet input) => new(input) { Scorecard = Name };

    public static async Task<RunInfo> FeedAsync(this Office office, int day, params int[] scores) =>
        await office.FinishAsync(await office.Client.SubmitAsync(Feeding(Towns.Input(scores, Day(day)))));

    public static async Task<RunInfo> CorrectAsync(this Office office, params (int, int, string, int)[] rows) =>
        await office.FinishAsync(await office.Client.Scorecards.CorrectAsync(Name, Fix(rows)));

    public static Task<Scorecard> CardAsync(this Office office) => office.Client.Scorecards.OpenAsync(Name);

    /// <summary>The scorecard as in "10 20 | 30 -": its periods in order, with a dash for a product that has no score.</summary>
    public static async Task<string> ShowAsync(this EvaluationClient client)
    {
        var scores = await (await client.Scorecards.OpenAsync(Name)).ReadScoresAsync().Select(row => row.Score).ToListAsync();
        return string.Join(" | ", scores.GroupBy(cell => cell.Key.Period).Select(period => string.Join(' ', period.Select(TextOf))));

        static string TextOf(CellScore cell) => cell.Got?.ToString("0", CultureInfo.InvariantCulture) ?? "-";
    }

    public static async Task<Office> ScheduledAsync(Schedule? schedule = null)
    {
        var office = new Office();
        await office.Client.Schedules.AddAsync(schedule ?? Towns.Nightly());
        return office;
    }

    /// <summary>A schedule that reads every file each night.</summary>
    public static Schedule Rereading() => Towns.Nightly() with { Forecasts = ["forecasts/*.csv"], Actuals = ["actuals/*.csv"] };
}
