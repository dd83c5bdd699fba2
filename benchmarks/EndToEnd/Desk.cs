using System.Diagnostics;
using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>A server with its store, into whose inbox the same night is put again and again under other dates.</summary>
internal sealed class Desk(NightFiles files, string store, LocalServer server) : IDisposable
{
    public LocalServer Server => server;

    public static async Task<Desk> OpenAsync(NightFiles files, string store)
    {
        var desk = new Desk(files, store, await LocalServer.StartAsync(store));
        await desk.Server.PutAsync(files.Places);
        return desk;
    }

    public static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

    public static async Task<double> TimeAsync(Func<Task> work)
    {
        var watch = Stopwatch.StartNew();
        await work();
        return watch.Elapsed.TotalSeconds;
    }

    /// <returns>The nights that its scorecard has already.</returns>
    public async Task<int> ScheduleAsync(string name, string? lookBack = null)
    {
        var schedule = new
        {
            cron = "0 2 29 2 *",
            forecasts = "forecasts-{date}.csv",
            actuals = "actuals-{date}.csv",
            locales = "locales.csv",
            look_back = lookBack,
        };
        await server.PutAsync($"schedules/{name}", JsonContent.Create(schedule));
        return (int)JsonNode.Parse(await server.GetAsync($"/api/v1/scorecards/{name}"))!["periods"]!;
    }

    /// <summary>The time from asking for the run, with its files in the inbox, until the scorecard has it.</summary>
    public async Task<double> NightAsync(string name, int night, bool keepsFiles = false)
    {
        string[] delivered = [Deliver(files.Forecasts, night), Deliver(files.Actuals, night)];
        var seconds = await TimeAsync(() => server.FinishAsync($"schedules/{name}/run?date={DayOf(night)}", null, files.Night.Cells));
        Array.ForEach(keepsFiles ? [] : delivered, File.Delete);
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
