using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>The whole <c>goteval score</c> command against POT's bare LP solves spread perfectly over the cores.</summary>
internal static class CommandBenchmark
{
    private const int Repeats = 3;

    public static async Task RunAsync(ScratchFolder scratch)
    {
        var tool = await Child.ToolAsync();
        Console.WriteLine(
            $"| Cells | Locales | `score` | `score --no-report` | `ot.emd` / {Environment.ProcessorCount} cores | Ratio (target 0.5) |"
        );
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var (cells, locales, peerCells) in new[] { (50_000, 52, 5_000), (400, 911, 20) })
        {
            var files = new DemandFiles(scratch.PathOf($"{locales}"), cells, locales).Write(sorted: true);
            var (whole, bare) = (new List<double>(), new List<double>());
            for (var repeat = 0; repeat < Repeats; repeat++)
            {
                whole.Add(await ScoreAsync(tool, files));
                bare.Add(await ScoreAsync(tool, files, "--no-report"));
            }

            var peer = await PeerSecondsAsync(files, peerCells) * cells / Environment.ProcessorCount;
            Console.WriteLine(
                $"| {cells:N0} | {locales} | {whole.Median():0.00} s | {bare.Median():0.00} s | {peer:0.00} s | "
                    + $"{whole.Median() / peer:0.00} |"
            );
        }
    }

    /// <summary>On an empty store, so that nothing is reused.</summary>
    private static async Task<double> ScoreAsync(string tool, DemandFiles files, params string[] more)
    {
        var store = Path.Combine(files.Folder, "store");
        var run = await Child.RunAsync(
            tool,
            ["score", .. files.Options, "--store", store, "--out", Path.Combine(files.Folder, "out"), .. more]
        );
        Directory.Delete(store, recursive: true);
        return run.Seconds;
    }

    /// <summary>Seconds per cell. It also checks that both sides solved the same problems.</summary>
    private static async Task<double> PeerSecondsAsync(DemandFiles files, int cells)
    {
        var script = Repository.PathOf("benchmarks", "EndToEnd", "emd_seconds.py");
        var peer = await Child.RunAsync(
            "/usr/bin/python3",
            [script, files.Folder, $"{cells}"],
            ("OMP_NUM_THREADS", "1"),
            ("OPENBLAS_NUM_THREADS", "1")
        );
        var figures = Array.ConvertAll(peer.Output.Split(' '), figure => double.Parse(figure, null));
        var ours = CsvRow
            .ReadFile(Path.Combine(files.Folder, "out", "scores.csv"))
            .Where(row => int.Parse(row["product"][3..], null) < cells)
            .Sum(row => row.Number("emd"));
        return Math.Abs(ours - figures[1]) <= 1e-7 * ours
            ? figures[0]
            : throw new InvalidOperationException($"The distances add up to {ours} here and {figures[1]} in POT.");
    }
}
