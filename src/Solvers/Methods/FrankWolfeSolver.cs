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

    private readonly NetworkSimplex _oracle = new();
    private readonly GreedyStart _greedy = new();
    private readonly LaneList _vertex = new();
    private readonly VertexMixture _mixture = new();
    private readonly Dictionary<(int Row, int Column), int> _laneNumbers = [];
    private Buffer<long> _masses;
    private Buffer<double> _gradients;

    protected override (bool Converged, int Iterations) Iterate(int maxIterations, CancellationToken cancellationToken)
    {
        StartOracle(cancellationToken);
        _laneNumbers.Clear();
        _mixture.Clear();
        for (var iterations = 1; ; iterations++)
        {
            var pivotsLeft = NetworkSimplex.PivotLimit(Table.Nodes);
            _oracle.Optimise(ref pivotsLeft, cancellationToken);
            _oracle.Tree.Potentials.First(Table.Nodes).CopyTo(Potentials.First(Table.Nodes));
            if (iterations > 1 && IsProved())
            {
                return (true, iterations);
            }

            AddVertex();
            _mixture.Improve(ReducedGradients(), Lanes.Shares.First(Lanes.Count), cancellationToken);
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
        _masses.Reset(costs.Rows + costs.Columns);
        for (var node = 0; node < Table.Nodes; node++)
        {
            _masses[Table.Place(node, costs.Rows)] = Table.Masses[node];
        }

        _oracle.Table.Select(costs, _masses.First(costs.Rows + costs.Columns), alwaysCopy: true);
        _greedy.Build(_oracle.Table, _oracle.Tree, costs.LargestFinite, cancellationToken);
    }

    private void AddVertex()
    {
        _oracle.Tree.CopyPlanTo(_vertex);
        var numbers = new int[_vertex.Count];
        for (var lane = 0; lane < _vertex.Count; lane++)
        {
            var (row, column) = (_vertex.From[lane], _vertex.To[lane]);
            if (_laneNumbers.TryAdd((row, column), Lanes.Count))
            {
                Lanes.Add(row, column, Table.Cost(row, column), 0);
            }

            numbers[lane] = _laneNumbers[(row, column)];
        }

        _mixture.Add(numbers, _vertex.Shares.First(_vertex.Count).ToArray(), Lanes.Shares.First(Lanes.Count));
    }

    /// <summary>
    /// ∇f/γ less the potentials, which changes no comparison between plans and keeps their small differences from cancelling.
    /// </summary>
    private ReadOnlySpan<double> ReducedGradients()
    {
        _gradients.Reserve(Lanes.Count);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var reducedCost = Lanes.Costs[lane] - Potentials[Lanes.To[lane]] + Potentials[Lanes.From[lane]];
            _gradients[lane] = (reducedCost / Problem.Curvature) + Lanes.Shares[lane];
        }

        return _gradients.First(Lanes.Count);
    }

    private void GiveGradientToOracle()
    {
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            ref var row = ref _oracle.Table.Row(Lanes.From[lane]);
            Unsafe.Add(ref row, Lanes.To[lane] - Table.Rows) = Lanes.Costs[lane] + (Problem.Curvature * Lanes.Shares[lane]);
        }

        _oracle.Tree.ReloadCosts(_oracle.Table);
    }
}
