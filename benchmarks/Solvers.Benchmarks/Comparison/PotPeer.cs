using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace GotEval.Benchmarks;

/// <summary>How long one cell took, and the distance found, in units of the cost scale.</summary>
internal sealed record Timing(double Seconds, double Distance);

/// <summary>POT in a Python process of its own, held to one thread.</summary>
internal sealed class PotPeer : IDisposable
{
    private readonly Process _python;
    private readonly string _path = Path.GetTempFileName();
    private int _size;

    private PotPeer(Process python, string version) => (_python, Version) = (python, version);

    public string Version { get; }

    /// <summary>Starts the peer, or returns null when this interpreter is missing or lacks POT.</summary>
    public static PotPeer? TryStart(string interpreter)
    {
        var start = new ProcessStartInfo(interpreter, [Path.Combine(AppContext.BaseDirectory, "Comparison", "pot_peer.py")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment =
            {
                ["OMP_NUM_THREADS"] = "1",
                ["OPENBLAS_NUM_THREADS"] = "1",
                ["MKL_NUM_THREADS"] = "1",
            },
        };
        try
        {
            var python = Process.Start(start)!;
            return python.StandardOutput.ReadLine() is { } version ? new PotPeer(python, version) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>Hands over the scaled costs and each cell's shares, bit for bit as our solver sees them.</summary>
    public void Load(Workload workload)
    {
        _size = workload.Costs.Rows;
        using var file = File.Create(_path);
        for (var row = 0; row < _size; row++)
        {
            double[] costs = [.. Enumerable.Range(0, _size).Select(column => workload.Costs[row, column] / workload.Costs.LargestFinite)];
            file.Write(MemoryMarshal.AsBytes(costs.AsSpan()));
        }

        foreach (var problem in workload.Cells.Select(cell => workload.Problem(cell, lambda: 1)))
        {
            file.Write(MemoryMarshal.AsBytes(problem.Source));
            file.Write(MemoryMarshal.AsBytes(problem.Target));
        }
    }

    /// <summary>The cells that the method finished within the cap, in order.</summary>
    public Timing[] Run(string method, double lambda, double cap)
    {
        _python.StandardInput.WriteLine(
            JsonSerializer.Serialize(
                new
                {
                    method,
                    lambda,
                    cap,
                    path = _path,
                    size = _size,
                }
            )
        );
        var reply = _python.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"POT stopped while running {method}.");
        return JsonSerializer.Deserialize<Timing[]>(reply, JsonSerializerOptions.Web)!;
    }

    public void Dispose()
    {
        _python.StandardInput.Close();
        _python.WaitForExit();
        _python.Dispose();
        File.Delete(_path);
    }
}
