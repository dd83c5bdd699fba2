using System.Diagnostics;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Runs and measures other programs.</summary>
internal static class Child
{
    private static readonly Lazy<Task<string>> Published = new(PublishAsync);

    /// <summary>The tool as users run it, compiled ahead of time. GOTEVAL_TOOL names one that is already published.</summary>
    public static Task<string> ToolAsync() => Published.Value;

    public static async Task<Measurement> RunAsync(
        string program,
        IEnumerable<string> arguments,
        params (string Name, string Value)[] environment
    )
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(StartInfo(program, arguments, environment))!;
        var (output, error, peak) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync(),
            WatchMemoryAsync(process)
        );
        await process.WaitForExitAsync();
        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Measurement(seconds, await peak, await output)
            : throw new InvalidOperationException($"{program} exited with {process.ExitCode}: {await error}{await output}");
    }

    public static ProcessStartInfo StartInfo(string program, IEnumerable<string> arguments, (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return start;
    }

    /// <summary>The most memory that a process has held so far, in megabytes; zero once it has gone.</summary>
    public static double PeakMegabytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    public static double Median(this IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static async Task<double> WatchMemoryAsync(Process process)
    {
        var peak = 0.0;
        for (; !process.HasExited; await Task.Delay(100))
        {
            peak = Math.Max(peak, PeakMegabytes(process));
        }

        return peak;
    }

    private static async Task<string> PublishAsync()
    {
        if (Environment.GetEnvironmentVariable("GOTEVAL_TOOL") is { } given)
        {
            return given;
        }

        var folder = Repository.PathOf("artifacts", "tool");
        await RunAsync("dotnet", ["publish", Repository.PathOf("src", "Cli"), "-c", "Release", "-o", folder]);
        return Path.Combine(folder, "goteval");
    }
}

internal sealed record Measurement(double Seconds, double PeakMegabytes, string Output);
