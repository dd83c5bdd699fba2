using System.Diagnostics;
using System.Net;
using GotEval.Client;
using GotEval.Silo.Hosting;
using GotEval.Solvers;
using Microsoft.Extensions.Hosting;

// A real silo of the cluster in GOTEVAL_STORAGE, on the address given, whose process dies of certain cells.
await using var server = Server.Build(
    new ServerOptions
    {
        Cluster = ClusterConnection.FromEnvironment(),
        Address = IPAddress.Parse(args[0]),
        Urls = ["http://127.0.0.1:0"],
        ProbePeriod = TimeSpan.FromSeconds(1),
        Engine = new() { CreateSolver = name => new CrashingSolver(TransportSolvers.Create(name)) },
    }
);
await Server.CheckAsync(server, default);
await server.StartAsync();
Console.WriteLine("Serving");
await server.WaitForShutdownAsync();

/// <summary>Kills its process when all of a cell's forecast is in one locale.</summary>
internal sealed class CrashingSolver(ITransportSolver inner) : ITransportSolver
{
    public string Name => inner.Name;

    public Objective Objective => inner.Objective;

    public Solution Solve(TransportProblem problem, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        if (problem.Source.Contains(1))
        {
            using var self = Process.GetCurrentProcess();
            self.Kill();
        }

        return inner.Solve(problem, options, cancellationToken);
    }
}
