using System.Diagnostics;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Runs and measures other programs.</summary>
internal static class Child
{
    private static readonly Lazy<Task<string>> Published = new(PublishAsync);

    /// <summary>The tool as users run it, compiled ahead of time. GOTEVAL_TOOL names one that is already published.</summary>
    public static Task<string> ToolAsync() => Published.Value;

    public static Task<Measurement> RunAsync(
        string program,
        IEnumerable<string> arguments,
        params (string Name, string Value)[] environment
    ) => RunAsync(StartInfo(program, arguments, environment), _ => Task.CompletedTask);

    public static async Task<Measurement> RunAsync(ProcessStartInfo start, Func<Process, Task> watch)
    {
        var (processorBefore, clock) = (EndedChildrenSeconds(), Stopwatch.StartNew());
        using var process = Process.Start(start)!;
        var watching = watch(process);
        var (output, error, peak) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync(),
            WatchMemoryAsync(process)
        );
        await process.WaitForExitAsync();
        var seconds = clock.Elapsed.TotalSeconds;
        await watching;
        return process.ExitCode == 0
            ? new Measurement(seconds, EndedChildrenSeconds() - processorBefore, await peak, await output)
            : throw new InvalidOperationException($"{start.FileName} exited with {process.ExitCode}: {await error}{await output}");
    }

    public static ProcessStartInfo StartInfo(string program, IEnumerable<string> arguments, (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The shell's own collector must not get a benchmark's metrics.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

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

    /// <summary>
    /// A process cannot be asked for its processor time once it has gone, but Linux adds that to its parent's account. So only one child
    /// may end during a measurement. NaN on other systems.
    /// </summary>
    private static double EndedChildrenSeconds()
    {
        if (!OperatingSystem.IsLinux())
        {
            return double.NaN;
        }

        // After the program's name, these are cutime and cstime, in hundredths of a second.
        var fields = File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ');
        return (long.Parse(fields[13], null) + long.Parse(fields[14], null)) / 100.0;
    }

    private static async Task<double> WatchMemoryAsync(Process process)
    {
        var peak = 0.0;
        for (; !process.HasExited; await Task.Delay(50))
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
