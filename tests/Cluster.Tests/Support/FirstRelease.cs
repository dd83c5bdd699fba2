using System.Formats.Tar;

namespace GotEval.Cluster.Tests;

/// <summary>The first release's tool: from the folder in GOTEVAL_FIRST_RELEASE, or else built from history, once for each checkout.</summary>
internal static class FirstRelease
{
    private const string Commit = "1aa13052bfaaf2b1b09389980425f95e17555802";

    private static readonly Lazy<Task<string?>> Built = new(BuildAsync);

    /// <summary>Skips the test in a checkout that lacks the history.</summary>
    public static async Task<Tool> InPlaceOfAsync(Tool tool)
    {
        var folder = Environment.GetEnvironmentVariable("GOTEVAL_FIRST_RELEASE") ?? await Built.Value;
        Assert.SkipWhen(folder is null, $"This checkout lacks commit {Commit[..7]}. Set GOTEVAL_FIRST_RELEASE to a build of it.");
        return tool.With(Path.Combine(folder, "goteval.dll"));
    }

    private static async Task<string?> BuildAsync()
    {
        var folder = Repository.PathOf("artifacts", $"release-{Commit[..7]}");
        if (Directory.Exists(folder))
        {
            return folder;
        }

        using var scratch = new ScratchFolder();
        var (archive, source) = (scratch.PathOf("source.tar"), Directory.CreateDirectory(scratch.PathOf("source")).FullName);
        using var git = ChildProcess.Start("git", ["archive", "--output", archive, Commit], Repository.Root);
        if (await git.WaitForExitAsync() != 0)
        {
            return null;
        }

        await TarFile.ExtractToDirectoryAsync(archive, source, overwriteFiles: false);
        var staging = $"{folder}-{Guid.NewGuid():n}";
        string[] build = ["build", "src/Cli", "-c", "Release", "-o", staging, "--disable-build-servers", "-p:RunAnalyzers=false"];
        using var dotnet = ChildProcess.Start(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", build, source);
        await dotnet.Process.WaitForExitAsync().WaitAsync(5 * Eventually.Limit);
        await dotnet.SucceedAsync();
        Directory.Move(staging, folder);
        return folder;
    }
}
