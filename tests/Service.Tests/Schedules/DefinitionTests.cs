using GotEval.Cli.Terminal;
using GotEval.Running.Scheduling;

namespace GotEval.Service.Tests;

public sealed class DefinitionTests
{
    private static readonly Dictionary<string, Schedule> Unusable = new()
    {
        ["cannot name a schedule"] = Towns.Nightly() with { Name = "../runs" },
        ["--cron '0 2 * *'"] = Towns.Nightly("0 2 * *"),
        ["--cron 'H 2 * * *'"] = Towns.Nightly("H 2 * * *"),
        ["--cron ''"] = Towns.Nightly(""),
        ["never comes round"] = Towns.Nightly("0 2 30 2 *"),
        ["--time-zone 'Mars/Olympus'"] = Towns.Nightly(zone: "Mars/Olympus"),
        ["--time-zone 'Europe'"] = Towns.Nightly(zone: "Europe"),
        ["--forecasts and --actuals"] = Towns.Nightly() with { Actuals = [] },
        ["needs --locales or --costs"] = Towns.Nightly() with { Locales = [] },
        ["'{today}.csv' has a placeholder"] = Towns.Nightly() with { Actuals = ["{today}.csv"] },
        ["'{date:YYYY-MM-DD}' has a placeholder"] = Towns.Nightly() with { Actuals = ["{date:YYYY-MM-DD}"] },
        ["'../runs/x' is not a path inside"] = Towns.Nightly() with { Actuals = ["{date:../}runs/x"] },
        ["--lambda cannot be"] = Towns.Nightly() with { Settings = new() { Lambda = 0 } },
        ["--fail-above cannot be"] = Towns.Nightly() with { FailAbove = double.NaN },
        ["--cost-power"] = Towns.Nightly() with { InputOptions = new() { CostPower = -1 } },
    };

    public static TheoryData<string> Messages => [.. Unusable.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public async Task An_unusable_schedule_is_refused_when_it_is_added(string message)
    {
        await using var office = new Office();

        var error = await Assert.ThrowsAsync<BadInputException>(() => office.Client.Schedules.AddAsync(Unusable[message]));

        Assert.Contains(message, error.Message);
        Assert.Empty(office.Blobs());
    }

    [Fact]
    public async Task A_schedule_is_listed_although_its_last_run_is_damaged()
    {
        await using var office = new Office();
        await office.Client.Schedules.AddAsync(Towns.Nightly());
        var run = await office.Client.Schedules.RunNowAsync("nightly");
        office.Files.Write($"store/runs/{run.Id}", "garbage");

        Assert.Contains($"runs/{run.Id}", Assert.Single(await office.Client.Schedules.ListAsync().ToListAsync()).LastRun?.Error);
    }

    [Theory]
    [InlineData("a/{date}.csv", "a/2025-03-01.csv")]
    [InlineData("{date-1}_{date+7}", "2025-02-28_2025-03-08")]
    [InlineData("{date-1:yyyy/MM/dd}/*", "2025/02/28/*")]
    [InlineData("{date:yyyyMMddTHH}", "20250301T02")]
    public void Placeholders_are_filled_from_the_occurrence(string path, string filled) =>
        Assert.Equal(filled, DatePlaceholders.Fill(path, new DateTime(2025, 3, 1, 2, 0, 0)));

    [Theory]
    [InlineData("./a/1.csv", "a/1.csv")]
    [InlineData("a", "a/1.csv a/22.csv a/b/3.csv")]
    [InlineData("a/", "a/1.csv a/22.csv a/b/3.csv")]
    [InlineData("a/*.csv", "a/1.csv a/22.csv")]
    [InlineData("a/?.csv", "a/1.csv")]
    [InlineData("**/?.csv", "a/1.csv a/b/3.csv ab/4.csv")]
    [InlineData("a*/*.csv", "a/1.csv a/22.csv ab/4.csv")]
    public async Task A_path_names_a_file_a_folder_or_a_glob_and_passes_over_hidden_files(string path, string found)
    {
        await using var office = new Office();
        foreach (var file in new[] { "a/1.csv", "a/22.csv", "a/.5.csv", "a/notes.txt", "a/b/3.csv", "ab/4.csv" })
        {
            await office.Client.Inbox.PutAsync(file, Towns.StreamOf("x"));
        }

        Assert.Equal(found, string.Join(' ', await office.Client.Inbox.FindAsync(path)));
    }
}
