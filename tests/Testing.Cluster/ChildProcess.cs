using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace GotEval.Testing;

/// <summary>A process whose output is collected, and which is killed when disposed.</summary>
public class ChildProcess : IDisposable
{
    private readonly ConcurrentQueue<string> _lines = [];

    /// <param name="process">Started, with its output and error redirected.</param>
    public ChildProcess(Process process)
    {
        Process = process;
        process.OutputDataReceived += Collect;
        process.ErrorDataReceived += Collect;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public Process Process { get; }

    /// <summary>Both streams, so far.</summary>
    public IReadOnlyCollection<string> Lines => _lines;

    public string Log => string.Join('\n', _lines);

    public static ChildProcess Start(string program, IEnumerable<string> arguments, string? folder = null) =>
        new(
            Process.Start(
                new ProcessStartInfo(program, arguments)
                {
                    WorkingDirectory = folder,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!
        );

    /// <returns>The first line that contains the text.</returns>
    public async Task<string> WaitForLineAsync(string text)
    {
        await Eventually.TrueAsync($"a process prints '{text}'", () => Process.HasExited || HasPrinted(text));
        if (Process.HasExited)
        {
            await WaitForExitAsync();
        }

        Assert.True(HasPrinted(text), $"The process ended without printing '{text}':\n{Log}");
        return _lines.First(line => line.Contains(text, StringComparison.Ordinal));
    }

    public bool HasPrinted(string text) => _lines.Any(line => line.Contains(text, StringComparison.Ordinal));

    /// <returns>The exit code, once all output has been read.</returns>
    public async Task<int> WaitForExitAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(Eventually.Limit);
        return Process.ExitCode;
    }

    public async Task SucceedAsync() => Assert.True(await WaitForExitAsync() == 0, $"The process exited with {Process.ExitCode}:\n{Log}");

    /// <summary>Sends a signal such as TERM, STOP or CONT. Skips the test where there are no signals.</summary>
    public async Task SignalAsync(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var kill = Start("sh", ["-c", string.Create(CultureInfo.InvariantCulture, $"kill -s {signal} {Process.Id}")]);
        await kill.SucceedAsync();
    }

    /// <summary>As <c>kill -9</c> does.</summary>
    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit(Eventually.Limit);
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
        GC.SuppressFinalize(this);
    }

    private void Collect(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
        {
            _lines.Enqueue(line.Data);
        }
    }
}
