using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises f(P) = ⟨P, M⟩ + (γ/2)‖P‖² by conditional gradient. The network simplex finds the vertex that ∇f(P) favours,
/// starting from its last basis, and exact line searches move weight to it. An iteration is one call of that oracle.
/// </summary>
internal sealed class FrankWolfeSolver() : IterativeSolver(SolverName, MaxLocales, defaultMaxIterations: 5_000)
{
    public const string SolverName = "frank-wolfe";
    public const int MaxLocales = 4_000;

    private readonly NetworkSimplex oracle = new();
    private readonly GreedyStart greedy = new();
    private readonly LaneList vertex = new();
    private readonly VertexMixture mixture = new();
    private readonly Dictionary<(int Row, int Column), int> laneNumbers = [];
    private Buffer<long> masses;
    private Buffer<double> gradients;

    protected override (bool Converged, int Iterations) Iterate(int maxIterations, CancellationToken cancellationToken)
    {
        StartOracle(cancellationToken);
        laneNumbers.Clear();
        mixture.Clear();
        for (var iterations = 1; ; iterations++)
        {
            var pivotsLeft = NetworkSimplex.PivotLimit(Table.Nodes);
            oracle.Optimise(ref pivotsLeft, cancellationToken);
            oracle.Tree.Potentials.First(Table.Nodes).CopyTo(Potentials.First(Table.Nodes));
            if (iterations > 1 && IsProved())
            {
                return (true, iterations);
            }

            AddVertex();
            mixture.Improve(ReducedGradients(), Lanes.Shares.First(Lanes.Count), cancellationToken);
            if (iterations == maxIterations)
            {
                return (IsProved(), iterations);
            }

            GiveGradientToOracle();
        }
    }

    private void StartOracle(CancellationToken cancellationToken)
    {
        var costs = Problem.Costs;
        masses.Reset(costs.Rows + costs.Columns);
        for (var node = 0; node < Table.Nodes; node++)
        {
            masses[Table.Place(node, costs.Rows)] = Table.Masses[node];
        }

        oracle.Table.Select(costs, masses.First(costs.Rows + costs.Columns), alwaysCopy: true);
        greedy.Build(oracle.Table, oracle.Tree, costs.LargestFinite, cancellationToken);
    }

    private void AddVertex()
    {
        oracle.Tree.CopyPlanTo(vertex);
        var numbers = new int[vertex.Count];
        for (var lane = 0; lane < vertex.Count; lane++)
        {
            var (row, column) = (vertex.From[lane], vertex.To[lane]);
            if (laneNumbers.TryAdd((row, column), Lanes.Count))
            {
                Lanes.Add(row, column, Table.Cost(row, column), 0);
            }

            numbers[lane] = laneNumbers[(row, column)];
        }

        mixture.Add(numbers, vertex.Shares.First(vertex.Count).ToArray(), Lanes.Shares.First(Lanes.Count));
    }

    /// <summary>∇f/γ less the potentials, which changes no comparison between plans and keeps their small differences from cancelling.</summary>
    private ReadOnlySpan<double> ReducedGradients()
    {
        gradients.Reserve(Lanes.Count);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var reducedCost = Lanes.Costs[lane] - Potentials[Lanes.To[lane]] + Potentials[Lanes.From[lane]];
            gradients[lane] = (reducedCost / Problem.Curvature) + Lanes.Shares[lane];
        }

        return gradients.First(Lanes.Count);
    }

    private void GiveGradientToOracle()
    {
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            ref var row = ref oracle.Table.Row(Lanes.From[lane]);
            Unsafe.Add(ref row, Lanes.To[lane] - Table.Rows) = Lanes.Costs[lane] + (Problem.Curvature * Lanes.Shares[lane]);
        }

        oracle.Tree.ReloadCosts(oracle.Table);
    }
}
