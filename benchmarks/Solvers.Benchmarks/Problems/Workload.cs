using GotEval.Solvers;

namespace GotEval.Benchmarks;

/// <summary>A forecast and the actual demand, by locale.</summary>
internal sealed record Cell(double[] Forecast, double[] Actual, string Name = "");

/// <summary>Cells that share a cost table.</summary>
internal sealed record Workload(CostMatrix Costs, IReadOnlyList<Cell> Cells)
{
    public TransportProblem Problem(Cell cell, double lambda) => new(Costs, cell.Forecast, cell.Actual, lambda);
}
