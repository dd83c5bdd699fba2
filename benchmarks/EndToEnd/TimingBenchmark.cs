using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>A week of 911 locales with early and late costs, against scoring the same files day by day.</summary>
internal static class TimingBenchmark
{
    private const int Locales = 911,
        Days = 7;

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var (table, targets) = (new MarkdownTable("Units a day", "Products", "Day by day", "The week", "Its memory"), new TargetTable());
        foreach (var (units, products) in new[] { (100_000, options.Scaled(100)), (100, options.Scaled(100)), (5, options.Scaled(500)) })
        {
            var files = new SeasonFiles(scratch.PathOf($"files-{units}"), models: 1, products, Days, Locales, units).Write();
            using Workspace daily = new(scratch.PathOf($"days-{units}")),
                weekly = new(scratch.PathOf($"week-{units}"));
            var days = await daily.RunAsync(["score", .. files]);
            var week = await weekly.RunAsync(["score", .. files, "--pool", "week", "--early-cost", "40", "--late-cost", "150"]);
            if (CsvRow.ReadFile(weekly.Scores).Count(row => row["status"] == "scored") != products)
            {
                throw new InvalidOperationException("Not every week was scored.");
            }

            table.Add($"{units:N0}", $"{products:N0}", $"{days.Seconds:0.0} s", $"{week.Seconds:0.0} s", $"{week.PeakMegabytes:N0} MB");
            targets.Add($"{units:N0} units: the week over its days", week.Seconds / days.Seconds, 10, TargetTable.Times);
            targets.Add($"{units:N0} units: the week's memory", week.PeakMegabytes, 1000, TargetTable.Megabytes);
        }

        table.Print();
        targets.Print();
    }
}
