using BenchmarkDotNet.Attributes;
using GotEval.Solvers;

namespace GotEval.Benchmarks;

/// <summary>One solve on a warm workspace. Calls take a problem's cells in turn, so that the processor cannot learn one by heart.</summary>
[MemoryDiagnoser]
public class SolveBenchmarks
{
    private readonly ITransportSolver _mirrorDescent = TransportSolvers.Create();
    private readonly ITransportSolver _exact = TransportSolvers.Create("exact");
    private TransportProblem[] _problems = [];
    private int _next;

    public static IEnumerable<string> Available()
    {
        foreach (var name in Catalogue.Names)
        {
            if (Catalogue.Load(name, Catalogue.DefaultFolder) is null)
            {
                Console.WriteLine($"Left out {name}: set GOTEVAL_REFERENCE_DATA to the reference data's folder.");
                continue;
            }

            yield return name;
        }
    }

    [ParamsSource(nameof(Available))]
    public string Problem { get; set; } = "";

    [Params(1, 50)]
    public double Lambda { get; set; }

    [GlobalSetup]
    public void Load()
    {
        var workload = Catalogue.Load(Problem, Catalogue.DefaultFolder)!;
        _problems = [.. workload.Cells.Select(cell => workload.Problem(cell, Lambda))];
    }

    [Benchmark]
    public Solution MirrorDescent() => _mirrorDescent.Solve(_problems[_next++ % _problems.Length]);

    [Benchmark]
    public Solution Exact() => _exact.Solve(_problems[_next++ % _problems.Length]);
}
