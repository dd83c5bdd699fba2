using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>A year of nights on one scorecard, against a scorecard's second night on a store of its own. Both servers are warm.</summary>
internal static class YearBenchmark
{
    private const int Year = 365;
    private const int WarmUp = 6;
    private const int CorrectionsEach = 5;

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var files = NightFiles.Of(Night.Daily(options), options, scratch);
        using var old = await Desk.OpenAsync(files, Path.Combine(options.DataFolder ?? scratch.Root, $"year-{files.Night.Cells}"));
        var done = await old.ScheduleAsync("year");
        for (var goal = Math.Max(Year - 1, done + WarmUp); done < goal; )
        {
            await old.NightAsync("year", ++done);
        }

        using var young = await Desk.OpenAsync(files, scratch.PathOf("young"));
        await young.ScheduleAsync("warm");
        for (var night = 1; night <= WarmUp; night++)
        {
            await young.NightAsync("warm", night);
            await old.CorrectAsync("year", done - night, CorrectionsEach);
        }

        List<double> second = [],
            last = [],
            corrections = [],
            trends = [];
        for (var round = 0; round < options.Rounds; round++)
        {
            // Each has days of its own, or it would find its results stored.
            var (name, first) = ($"young-{round}", 10 * (round + 1));
            await young.ScheduleAsync(name);
            await young.NightAsync(name, first);
            second.Add(await young.NightAsync(name, first + 1));
            last.Add(await old.NightAsync("year", ++done));
            corrections.AddRange(await old.CorrectAsync("year", done - 30, CorrectionsEach));
            trends.Add(await Desk.TimeAsync(() => old.Server.GetAsync("/scorecards/year")));
        }

        var times = new MarkdownTable($"{files.Night.Cells:N0} products × {files.Night.Locales} locales", "Median", "Fastest");
        foreach (
            var (what, seconds) in new[]
            {
                ("Night 2", second),
                ($"Nights {done - options.Rounds + 1} to {done}", last),
                ("A correction of one row", corrections),
                ("The trend page", trends),
            }
        )
        {
            times.Add(what, $"{1000 * Desk.Median(seconds):N0} ms", $"{1000 * seconds.Min():N0} ms");
        }

        times.Print();
        var targets = new TargetTable();
        targets.Add("Night 365, against night 2", Desk.Median(last) / Desk.Median(second), 1.2, TargetTable.Times);
        targets.Add("A correction of one row, against a night", Desk.Median(corrections) / Desk.Median(last), 0.1, TargetTable.Percent);
        targets.Print();
    }
}
