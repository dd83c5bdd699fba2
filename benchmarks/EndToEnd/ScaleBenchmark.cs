using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Time, memory and storage requests as a catalogue in scattered row order grows tenfold, on a folder and on a cluster.</summary>
internal static class ScaleBenchmark
{
    public static async Task RunAsync(ScratchFolder scratch)
    {
        var tool = await Child.ToolAsync();
        var (onFolder, onCluster) = (new List<double>(), new List<double>());
        Console.WriteLine("| Cells | Store | `score` | Peak memory | Notes |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var cells in new[] { 100_000, 1_000_000 })
        {
            var files = new DemandFiles(scratch.PathOf($"{cells}"), cells, 52).Write(sorted: false);
            string[] output = ["--out", Path.Combine(files.Folder, "out")],
                store = ["--store", Path.Combine(files.Folder, "store")];
            var run = await Child.RunAsync(tool, ["score", .. files.Options, .. store, .. output]);
            var stored = new DirectoryInfo(store[1]).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
            var page = new FileInfo(Path.Combine(output[1], "report.html")).Length;
            var report = await Child.RunAsync(tool, ["report", "latest", .. store, .. output]);
            onFolder.Add(run.Seconds);
            Console.WriteLine(
                $"| {cells:N0} | Folder | {run.Seconds:0.0} s | {run.PeakMegabytes:N0} MB | {stored / cells:N0} bytes stored a cell. "
                    + $"`report` alone takes {report.Seconds / run.Seconds:0.0%} of that time, and its page has {page / 1000:N0} kB |"
            );
            Directory.Delete(store[1], recursive: true);

            await using var cluster = await LocalCluster.StartAsync();
            await cluster.AddSiloAsync($"0-{Environment.ProcessorCount - 1}");
            run = await cluster.RunAsync(["score", .. files.Options, .. output]);
            var requests = await cluster.CountBlobRequestsAsync();
            onCluster.Add(run.Seconds);
            Console.WriteLine(
                $"| {cells:N0} | Azurite | {run.Seconds:0.0} s | {run.PeakMegabytes:N0} MB client, "
                    + $"{cluster.PeakSiloMegabytes:N0} MB silo | "
                    + "Requests per 1,000 cells: "
                    + $"{string.Join(", ", requests.OrderBy(kind => kind.Key).Select(kind => $"{kind.Value * 1000.0 / cells:0.00} {kind.Key}"))} |"
            );
        }

        Console.WriteLine(
            $"\nTen times the cells take {onFolder[1] / onFolder[0]:0.0} times as long on a folder and "
                + $"{onCluster[1] / onCluster[0]:0.0} on Azurite (target 11)."
        );
    }
}
