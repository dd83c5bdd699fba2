using GotEval.Input.Periods;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Time and memory as a catalogue in scattered row order grows tenfold, on a folder and on a cluster.</summary>
internal static class ScaleBenchmark
{
    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var tenth = await MeasureAsync(options.Scaled(100_000), scratch);
        var whole = await MeasureAsync(10 * tenth.Cells, scratch);
        var table = new MarkdownTable("Cells", "Store", "`score`", "Peak memory", "`report` alone");
        foreach (var size in new[] { tenth, whole })
        {
            table.Add(
                $"{size.Cells:N0}",
                "Folder",
                $"{size.Folder.Seconds:0.0} s",
                $"{size.Folder.PeakMegabytes:N0} MB",
                $"{size.Report.Seconds:0.0} s, for a page of {size.PageBytes / 1000:N0} kB"
            );
            table.Add(
                $"{size.Cells:N0}",
                "Azurite",
                $"{size.Client.Seconds:0.0} s",
                $"{size.Client.PeakMegabytes:N0} MB client, {size.SiloMegabytes:N0} MB silo",
                ""
            );
        }

        table.Print();
        var targets = new TargetTable();
        AddMemory("on a folder", size => size.Folder.PeakMegabytes);
        AddMemory("of the cluster's client", size => size.Client.PeakMegabytes);
        AddMemory("of the cluster's silo", size => size.SiloMegabytes);
        targets.Add("Time on a folder, over a tenth of the rows", whole.Folder.Seconds / tenth.Folder.Seconds, 11, TargetTable.Times);
        targets.Add("Time on Azurite, over a tenth of the rows", whole.Client.Seconds / tenth.Client.Seconds, 11, TargetTable.Times);
        targets.Add("`report` alone, over `score`", whole.Report.Seconds / whole.Folder.Seconds, 0.10, TargetTable.Percent);
        targets.Print();

        void AddMemory(string where, Func<Size, double> peak)
        {
            targets.Add($"Peak memory {where}, {whole.Cells:N0} cells", peak(whole), 1000, TargetTable.Megabytes);
            targets.Add($"Peak memory {where}, over a tenth of the rows", peak(whole) / peak(tenth), 1.5, TargetTable.Times);
        }
    }

    private static async Task<Size> MeasureAsync(int cells, ScratchFolder scratch)
    {
        var files = new DemandFiles(scratch.PathOf($"{cells}"), cells, 52).Write(sorted: false);
        using var workspace = new Workspace(scratch.PathOf("workspace"));
        var onFolder = await workspace.RunAsync(["score", .. files.Options]);
        var page = new FileInfo(Path.Combine(workspace.Output, "report.html")).Length;
        var report = await workspace.RunAsync("report", "latest");

        await using var cluster = await LocalCluster.StartAsync();
        await cluster.AddSiloAsync(cores: null);
        var client = await cluster.RunAsync(["score", .. files.Options, "--out", workspace.Output]);
        return new Size(cells, onFolder, report, page, client, cluster.PeakSiloMegabytes);
    }

    private sealed record Size(int Cells, Measurement Folder, Measurement Report, long PageBytes, Measurement Client, double SiloMegabytes);
}
