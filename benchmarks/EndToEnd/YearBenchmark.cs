using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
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
            times.Add(what, $"{1000 * Median(seconds):N0} ms", $"{1000 * seconds.Min():N0} ms");
        }

        times.Print();
        var targets = new TargetTable();
        targets.Add("Night 365, against night 2", Median(last) / Median(second), 1.2, TargetTable.Times);
        targets.Add("A correction of one row, against a night", Median(corrections) / Median(last), 0.1, TargetTable.Percent);
        targets.Print();
    }

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

    /// <summary>A server with its store, into whose inbox the same night is put again and again under other dates.</summary>
    private sealed class Desk(NightFiles files, string store, LocalServer server) : IDisposable
    {
        public LocalServer Server => server;

        public static async Task<Desk> OpenAsync(NightFiles files, string store)
        {
            var desk = new Desk(files, store, await LocalServer.StartAsync(store));
            await desk.Server.PutAsync(files.Places);
            return desk;
        }

        public static async Task<double> TimeAsync(Func<Task> work)
        {
            var watch = Stopwatch.StartNew();
            await work();
            return watch.Elapsed.TotalSeconds;
        }

        /// <returns>The nights that its scorecard has already.</returns>
        public async Task<int> ScheduleAsync(string name)
        {
            var schedule = new
            {
                cron = "0 2 29 2 *",
                forecasts = "forecasts-{date}.csv",
                actuals = "actuals-{date}.csv",
                locales = "locales.csv",
            };
            await server.PutAsync($"schedules/{name}", JsonContent.Create(schedule));
            return (int)JsonNode.Parse(await server.GetAsync($"/api/v1/scorecards/{name}"))!["periods"]!;
        }

        /// <summary>The time from asking for the run, with its files in the inbox, until the scorecard has it.</summary>
        public async Task<double> NightAsync(string name, int night)
        {
            string[] delivered = [Deliver(files.Forecasts, night), Deliver(files.Actuals, night)];
            var seconds = await TimeAsync(() => server.FinishAsync($"schedules/{name}/run?date={DayOf(night)}", null, files.Night.Cells));
            Array.ForEach(delivered, File.Delete);
            return seconds;
        }

        public async Task<List<double>> CorrectAsync(string name, int night, int times)
        {
            var seconds = new List<double>();
            while (seconds.Count < times)
            {
                var row = $"sku{Random.Shared.Next(files.Night.Cells)},{DayOf(night)},3,{Random.Shared.Next(10_000, 99_000)}";
                using var form = new MultipartFormDataContent
                {
                    { new StringContent($"product,period,locale,actual\n{row}\n"), "actuals", "late.csv" },
                };
                seconds.Add(await TimeAsync(() => server.FinishAsync($"scorecards/{name}/corrections", form, solves: 1)));
            }

            return seconds;
        }

        public void Dispose() => server.Dispose();

        private static string DayOf(int night) =>
            new DateOnly(2024, 12, 31).AddDays(night).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

        /// <summary>Flushed, or the timed night would wait for the disk in its place.</summary>
        private string Deliver(string source, int night)
        {
            var path = Path.Combine(store, "inbox", $"{Path.GetFileNameWithoutExtension(source)}-{DayOf(night)}.csv");
            var (bytes, from, to) = (
                File.ReadAllBytes(source),
                System.Text.Encoding.ASCII.GetBytes(DemandFiles.Period),
                System.Text.Encoding.ASCII.GetBytes(DayOf(night))
            );
            for (var rest = bytes.AsSpan(); rest.IndexOf(from) is >= 0 and var at; rest = rest[(at + to.Length)..])
            {
                to.CopyTo(rest[at..]);
            }

            using var file = File.Create(path);
            file.Write(bytes);
            file.Flush(flushToDisk: true);
            return path;
        }
    }
}
