using System.Text.Json;

namespace GotEval.EndToEnd;

/// <summary>A folder store, empty at first, and the result files of the last command on it.</summary>
internal sealed class Workspace(string folder) : IDisposable
{
    public string Output => Path.Combine(folder, "out");

    public string Scores => Path.Combine(Output, "scores.csv");

    public long StoredBytes => StoredFiles.Sum(file => file.Length);

    /// <summary>The cells that the last run solved, as opposed to reused.</summary>
    public long Solved
    {
        get
        {
            using var run = JsonDocument.Parse(File.ReadAllText(Path.Combine(Output, "run.json")));
            return run.RootElement.GetProperty("solved").GetInt64();
        }
    }

    private string Store => Path.Combine(folder, "store");

    private IEnumerable<FileInfo> StoredFiles => new DirectoryInfo(Store).EnumerateFiles("*", SearchOption.AllDirectories);

    public async Task<Measurement> RunAsync(params string[] arguments) =>
        await Child.RunAsync(await Child.ToolAsync(), [.. arguments, "--store", Store, "--out", Output]);

    /// <summary>The copy is flushed, or the next timed command would wait for the disk in its place.</summary>
    public Workspace CopyTo(string otherFolder)
    {
        var other = new Workspace(otherFolder);
        foreach (var file in StoredFiles)
        {
            var target = new FileInfo(Path.Combine(other.Store, Path.GetRelativePath(Store, file.FullName)));
            target.Directory!.Create();
            using var copy = file.CopyTo(target.FullName).OpenWrite();
            copy.Flush(flushToDisk: true);
        }

        return other;
    }

    public void Dispose()
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
