using System.Diagnostics;

namespace GotEval.Testing;

/// <summary>Runs <c>goteval</c> as a process, as a user would. The test project must reference src/Cli.</summary>
public sealed class Tool(string workingDirectory)
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    /// <summary>Variables for the process. Any GOTEVAL_ or OTEL_ variable of the surrounding shell is removed.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>The program's assembly. Another build of it may take its place.</summary>
    public string Program { get; init; } = Path.Combine(AppContext.BaseDirectory, "goteval.dll");

    /// <summary>Another program, in the same folder and with a copy of the variables.</summary>
    public Tool With(string program)
    {
        var other = new Tool(workingDirectory) { Program = program };
        foreach (var (name, value) in Environment)
        {
            other.Environment[name] = value;
        }

        return other;
    }

    /// <summary>Starts the tool with its three streams redirected. The caller must drain and end it.</summary>
    public Process Start(params string[] arguments)
    {
        var host = System.Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Program, .. arguments])
        {
            WorkingDirectory = workingDirectory,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(IsSetting).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public async Task<ToolResult> RunAsync(params string[] arguments)
    {
        using var process = Start(arguments);
        process.StandardInput.Close();
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await process.WaitForExitAsync().WaitAsync(Limit);
        }
        finally
        {
            process.Kill();
        }

        return new ToolResult(process.ExitCode, await output, await error);
    }

    /// <summary>Runs the tool, and fails the test with its messages unless it exits with 0.</summary>
    public async Task<ToolResult> SucceedAsync(params string[] arguments)
    {
        var result = await RunAsync(arguments);
        Assert.True(result.ExitCode == 0, $"goteval {string.Join(' ', arguments)} exited with {result.ExitCode}:\n{result.Error}");
        return result;
    }

    private static bool IsSetting(string name) =>
        name.StartsWith("GOTEVAL_", StringComparison.Ordinal) || name.StartsWith("OTEL_", StringComparison.Ordinal);
}

public sealed record ToolResult(int ExitCode, string Output, string Error);
