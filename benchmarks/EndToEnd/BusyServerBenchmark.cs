using System.Diagnostics;
using GotEval.Testing;
using MathNet.Numerics.Statistics;

namespace GotEval.EndToEnd;

/// <summary>Requests for one cell on an idle server, and while it reads and solves the dense night.</summary>
internal static class BusyServerBenchmark
{
    private const int WarmUps = 100;
    private const int IdleProbes = 40;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var night = Night.Dense(options);
        var files = NightFiles.Of(night, options, scratch);
        using var server = await LocalServer.StartAsync(scratch.PathOf("store"));
        await Task.WhenAll(new[] { files.Forecasts, files.Actuals, files.Places }.Select(server.PutAsync));
        var (locales, probes) = (await File.ReadAllTextAsync(files.Places), 0);
        await ProbeWhileAsync(count => count < WarmUps, TimeSpan.Zero);

        // Idle on both sides of the night, so that neither warming up nor the machine's drift passes for an effect of the load.
        var idle = await ProbeWhileAsync(count => count < IdleProbes, Pause);
        var clock = Stopwatch.StartNew();
        var scoring = server.ScoreAsync(
            night.Cells,
            ("forecasts", "forecasts.csv"),
            ("actuals", "actuals.csv"),
            ("locales", "locales.csv")
        );
        var busy = await ProbeWhileAsync(_ => !scoring.IsCompleted, Pause);
        await scoring;
        Console.WriteLine($"The night of {night.Cells:N0} cells took {clock.Elapsed.TotalSeconds:0.0} s, beside {busy.Count} requests.\n");
        idle.AddRange(await ProbeWhileAsync(count => count < IdleProbes, Pause));

        var (times, targets) = (new MarkdownTable("Request", "Server", "Median", "90th percentile", "Slowest"), new TargetTable());
        Compare("Scoring one cell", probe => probe.Scoring);
        Compare("Reading one plan", probe => probe.Reading);
        times.Print();
        targets.Print();

        void Compare(string request, Func<Probe, double> time)
        {
            foreach (var (state, taken) in new[] { ("Idle", idle.Select(time)), ("Busy", busy.Select(time)) })
            {
                times.Add(request, state, $"{Child.Median(taken):0.0} ms", $"{taken.Quantile(0.9):0.0} ms", $"{taken.Max():0.0} ms");
            }

            targets.Add(
                $"{request}, busy over idle",
                Child.Median(busy.Select(time)) / Child.Median(idle.Select(time)),
                3,
                TargetTable.Times
            );
        }

        async Task<List<Probe>> ProbeWhileAsync(Func<int, bool> goesOn, TimeSpan pause)
        {
            var taken = new List<Probe>();
            while (goesOn(taken.Count))
            {
                taken.Add(await ProbeAsync(server, probes++, locales));
                await Task.Delay(pause);
            }

            return taken;
        }
    }

    private static async Task<Probe> ProbeAsync(LocalServer server, int number, string locales)
    {
        var fields = SmallRun.Fields(number, cells: 1, locales);
        var clock = Stopwatch.StartNew();
        var run = await server.ScoreAsync(solves: 1, fields);
        await server.GetAsync($"/api/v1/runs/{run}/scores");
        var scored = clock.Elapsed.TotalMilliseconds;
        await server.GetAsync($"/api/v1/runs/{run}/plan?product={SmallRun.Product(number, 0)}&period={DemandFiles.Period}");
        return new(scored, clock.Elapsed.TotalMilliseconds - scored);
    }

    /// <summary>Milliseconds from uploading a cell to having its score, and then to having its plan.</summary>
    private sealed record Probe(double Scoring, double Reading);
}
