using System.Text.Json.Nodes;
using GotEval.Storage.Blobs;

namespace GotEval.Cluster.Tests;

public sealed class FolderFaultTests(Workloads workloads) : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private string Store => _scratch.PathOf("store");

    private string Results => Path.Combine(Store, Layout.Results);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Repeating_a_killed_command_solves_only_the_unfinished_shard()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no named pipes in folders.");
        var workload = await workloads.Nightly;

        // A pipe in the place of one result blocks whoever opens it, so the run gets as far as that shard and no further.
        Directory.CreateDirectory(Results);
        var blocked = Path.Combine(Store, workload.Results[0]);
        Assert.Equal(0, await RunAsync("mkfifo", blocked));
        using (var first = new ChildProcess(new Tool(_scratch.Root).Start(Score(workload))))
        {
            await Eventually.TrueAsync("all other shards are stored", () => Directory.GetFiles(Results).Length == workload.Results.Length);
            Assert.False(first.Process.HasExited);
            AssertStartsLight(first);
        }

        File.Delete(blocked);
        Assert.Contains(
            "interrupted",
            (await new Tool(_scratch.Root).SucceedAsync("runs", "--store", Store)).Output,
            StringComparison.Ordinal
        );
        Assert.Equal(await workload.CellsInAsync([workload.Results[0]]), await RepeatAsync(workload));
    }

    [Fact]
    public async Task A_full_disk_gives_a_clear_error_and_the_run_resumes_once_there_is_room()
    {
        var workload = await workloads.Nightly;
        var room = PagesIn(workload.Store) - (PagesIn(Path.Combine(workload.Store, Layout.Results)) / 2);
        Directory.CreateDirectory(Store);
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && await RunAsync("mount", "-t", "tmpfs", "-o", $"nr_blocks={room}", "tmpfs", Store) == 0,
            "Filling a disk takes the right to mount a small tmpfs."
        );
        try
        {
            var full = await new Tool(_scratch.Root).RunAsync(Score(workload));

            Assert.Equal(1, full.ExitCode);
            Assert.Matches("error: .*No space left on device.*repeat the command. Finished work is kept.", full.Error);
            Assert.InRange(Directory.GetFiles(Results).Length, 1, workload.Results.Length - 1);
            Assert.False(File.Exists(_scratch.PathOf("results", "scores.csv")));

            Assert.Equal(0, await RunAsync("mount", "-o", "remount,size=64m", Store));
            Assert.InRange(await RepeatAsync(workload), 1, Workload.Cells - 1);
        }
        finally
        {
            await RunAsync("umount", Store);
        }
    }

    /// <summary>The embedded silo's start-up must not pay for what only a server or a cluster needs.</summary>
    private static void AssertStartsLight(ChildProcess tool)
    {
        if (OperatingSystem.IsLinux())
        {
            var loaded = File.ReadAllText($"/proc/{tool.Process.Id}/maps");
            Assert.Contains("/Orleans.Runtime.dll", loaded, StringComparison.Ordinal);
            Assert.DoesNotMatch(@"/(Azure\.|OpenTelemetry|Microsoft\.AspNetCore\.Server)[\w.]*dll", loaded);
        }
    }

    private static long PagesIn(string folder) =>
        new DirectoryInfo(folder)
            .EnumerateFiles("*", SearchOption.AllDirectories)
            .Sum(file => (file.Length + Environment.SystemPageSize - 1) / Environment.SystemPageSize);

    private static async Task<int> RunAsync(string program, params string[] arguments)
    {
        using var process = ChildProcess.Start(program, arguments);
        return await process.WaitForExitAsync();
    }

    private string[] Score(Workload workload) => ["score", .. workload.Options, "--store", Store];

    /// <returns>The cells that the second attempt had to solve.</returns>
    private async Task<int> RepeatAsync(Workload workload)
    {
        await new Tool(_scratch.Root).SucceedAsync(Score(workload));
        workload.AssertSameFilesIn(_scratch.PathOf("results"));
        return (int)JsonNode.Parse(await File.ReadAllTextAsync(_scratch.PathOf("results", "run.json")))!["solved"]!;
    }
}
