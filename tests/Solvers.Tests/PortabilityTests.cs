using System.Diagnostics;
using System.Numerics;
using GotEval.Testing;

namespace GotEval.Solvers.Tests;

/// <summary>
/// Runs <see cref="Every_solver_works_at_this_vector_width"/> again in processes whose runtime has other vector hardware, or none.
/// </summary>
public sealed class PortabilityTests
{
    private const string ReportVariable = "GOTEVAL_TEST_FINGERPRINTS";

    [Fact]
    public void Every_solver_works_at_this_vector_width()
    {
        foreach (var solver in TransportSolvers.Names.Select(TransportSolvers.Create))
        {
            foreach (var problem in Enumerable.Range(0, 5).Select(seed => Families.Make("ordinary", seed, maxSize: 19)))
            {
                var solution = solver.Solve(problem);
                var audit = new Audit(problem, solution);
                Assert.Equal(SolveStatus.Optimal, solution.Status);
                Assert.InRange(solution.Gap, 0, 1e-7);
                Assert.Empty(
                    solver.Name == TransportSolvers.Default
                        ? audit.OptimalityFaults(solver.Objective)
                        : audit.ReportFaults(solver.Objective)
                );
            }
        }

        if (Environment.GetEnvironmentVariable(ReportVariable) is { } path)
        {
            File.WriteAllLines(path, [Vector.IsHardwareAccelerated.ToString(), .. Fingerprints()]);
        }
    }

    [Theory]
    [InlineData("DOTNET_EnableHWIntrinsic", "0", false)]
    [InlineData("DOTNET_MaxVectorTBitWidth", "128", true)]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512", true)]
    public async Task Results_are_the_same_to_the_bit_with_other_vector_hardware(string variable, string value, bool accelerated)
    {
        using var folder = new ScratchFolder();
        var report = folder.PathOf("fingerprints.txt");
        var test = $"{typeof(PortabilityTests).FullName}.{nameof(Every_solver_works_at_this_vector_width)}";
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [typeof(PortabilityTests).Assembly.Location, "-method", test]
        )
        {
            Environment = { [variable] = value, [ReportVariable] = report },
            RedirectStandardOutput = true,
        };

        using var child = Process.Start(start)!;
        var output = await child.StandardOutput.ReadToEndAsync();
        await child.WaitForExitAsync();

        Assert.True(child.ExitCode == 0, output);
        string[] expected = [(accelerated && Vector.IsHardwareAccelerated).ToString(), .. Fingerprints()];
        Assert.Equal(expected, await File.ReadAllLinesAsync(report));
    }

    /// <summary>The entropic method is left out: its vectorised exponential may differ in the last bit.</summary>
    private static IEnumerable<string> Fingerprints() =>
        from name in TransportSolvers.Names.Except(["entropic-mirror-descent"])
        let solver = TransportSolvers.Create(name)
        from family in Families.Names.Index()
        let maxSize = name == TransportSolvers.Default ? 200 : 20
        from problem in new[] { Families.Make(family.Item, family.Index, maxSize), Families.MakeThin(family.Item, family.Index, maxSize) }
        select $"{name}, {family.Item}: {Fingerprint.Of(solver.Solve(problem, new SolverOptions { MaxIterations = 100 }))}";
}
