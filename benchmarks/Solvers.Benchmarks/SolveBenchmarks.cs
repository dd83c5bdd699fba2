using BenchmarkDotNet.Attributes;
using GotEval.Solvers;

namespace GotEval.Benchmarks;

/// <summary>One solve on a warm workspace. Calls take a problem's cells in turn, so that the processor cannot learn one by heart.</summary>
[MemoryDiagnoser]
public class SolveBenchmarks
{
    private readonly ITransportSolver mirrorDescent = TransportSolvers.Create();
    private readonly ITransportSolver exact = TransportSolvers.Create("exact");
    private TransportProblem[] problems = [];
    private int next;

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
        problems = [.. workload.Cells.Select(cell => workload.Problem(cell, Lambda))];
    }

    [Benchmark]
    public Solution MirrorDescent() => mirrorDescent.Solve(problems[next++ % problems.Length]);

    [Benchmark]
    public Solution Exact() => exact.Solve(problems[next++ % problems.Length]);
}
