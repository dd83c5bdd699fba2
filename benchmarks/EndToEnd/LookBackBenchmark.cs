using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>A night under a full look-back of 35 days, against the same night without one. Each has a warm server and store of its own.</summary>
internal static class LookBackBenchmark
{
    private const int Days = 35;

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var files = NightFiles.Of(Night.Daily(options), options, scratch);
        using var plain = await Desk.OpenAsync(files, scratch.PathOf("plain"));
        using var looking = await Desk.OpenAsync(files, scratch.PathOf("looking"));
        await plain.ScheduleAsync("nightly");
        await looking.ScheduleAsync("nightly", $"{Days}d");
        List<double> without = [],
            with = [];
        for (var night = 1; night <= Days + 1 + options.Rounds; night++)
        {
            without.Add(await plain.NightAsync("nightly", night, keepsFiles: true));
            with.Add(await looking.NightAsync("nightly", night, keepsFiles: true));
        }

        var (before, after) = (Desk.Median(without[^options.Rounds..]), Desk.Median(with[^options.Rounds..]));
        var times = new MarkdownTable($"{files.Night.Cells:N0} products × {files.Night.Locales} locales", "Median");
        times.Add("A night without a look-back", $"{1000 * before:N0} ms");
        times.Add($"A night with {Days} days of files behind it", $"{1000 * after:N0} ms");
        times.Print();
        var targets = new TargetTable();
        targets.Add("With a look-back, against without", after / before, 1.5, TargetTable.Times);
        targets.Print();
    }
}
