using System.Globalization;
using GotEval.Running.Scheduling;
using Microsoft.Extensions.Time.Testing;
using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class WaitingTests
{
    [Theory]
    [InlineData(4, "2025-01-12T06:00Z")]
    [InlineData(72, "2025-01-13T01:59Z")]
    public async Task A_schedule_names_the_files_that_it_lacks_and_the_very_time_at_which_it_fails(int hours, string deadline)
    {
        await using var office = await ScheduledAsync(
            Towns.Nightly() with
            {
                Locales = ["us-states"],
                WaitForFiles = TimeSpan.FromHours(hours),
            }
        );
        Assert.Null(await WaitAsync());

        Assert.Null(await office.TickAsync("2025-01-12T02:00Z"));
        Assert.Equal(["forecasts/2025-01-11.csv", "actuals/2025-01-11*.csv"], (await WaitAsync())!.Files);

        await office.PutAsync("forecasts/2025-01-11.csv", Towns.Forecasts(1));
        office.Clock.SetUtcNow(Office.Time(deadline).AddSeconds(-1));
        Assert.Null(await office.TickAsync());
        var wait = (await WaitAsync())!;
        Assert.Equal((Office.Time("2025-01-12T02:00Z"), Office.Time(deadline)), (wait.Due, wait.Deadline));
        Assert.Equal(["actuals/2025-01-11*.csv"], wait.Files);

        office.Clock.SetUtcNow(Office.Time(deadline));
        Assert.Null(await WaitAsync());
        Assert.Equal(RunState.Failed, (await office.TickAsync())!.State);

        async Task<FileWait?> WaitAsync() => (await office.Client.Schedules.GetAsync(Name)).Waiting;
    }

    [Fact]
    public async Task Every_page_the_api_and_the_list_of_schedules_say_so_and_none_is_green()
    {
        await using var site = await Site.StartAsync();
        var api = site.Caller();
        await site.FinishAsync(Feeding(Towns.Input([10])));
        Assert.Contains("No alerts", (await Shown.OpenAsync(api, "/")).Text);

        // The schedule was added two hours ago, and fell due one hour ago.
        var due = TimeProvider.System.GetUtcNow().AddHours(-1);
        var schedule = Towns.Nightly($"{due.Minute} {due.Hour} * * *") with { WaitForFiles = TimeSpan.FromHours(6) };
        await site.Client.Inbox.PutAsync("locales.csv", Towns.StreamOf(Towns.Locales));
        await new ScheduleBook(site.Client.Backend, new FakeTimeProvider(due.AddHours(-1))).AddAsync(schedule, replace: false, default);
        var file = string.Create(CultureInfo.InvariantCulture, $"forecasts/{due.AddDays(-1):yyyy-MM-dd}.csv");
        var deadline = due.AddHours(6).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

        foreach (
            var path in site.PagePaths()
                .Where(path => !path.Contains("report") && (path is "/" || path.StartsWith("/scorecards", StringComparison.Ordinal)))
        )
        {
            var page = await Shown.OpenAsync(api, path.Replace("{name}", Name));
            Assert.Contains($"The inbox lacks {file}", page.Text);
            Assert.Contains($"{deadline} UTC", page.Text);
            Assert.DoesNotContain("No alerts", page.Text);
        }

        Assert.Equal("nightly is waiting for files", (await Shown.OpenAsync(api, "/")).All("<h1.*?</h1>").Single().Text);
        Assert.Equal(file, $"{(await api.GetAsync($"schedules/{Name}")).Json["waiting"]!["files"]![0]}");
        var listed = (await new Tool(site.Store).SucceedAsync("schedule", "list", "--store", site.Store)).Output;
        Assert.Contains($"nightly waits for {file}", listed);
        Assert.Contains($"until {deadline} +00:00", listed);
    }
}
