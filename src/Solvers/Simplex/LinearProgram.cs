using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises ⟨P, M⟩ over plans with the given marginals, by network simplex.
/// Where costs obey the triangle inequality, whatever can stay in place does, and only surplus moves to deficit.
/// That problem has a quarter of the lanes, so it is solved first, and its basis starts the whole one.
/// </summary>
internal sealed class LinearProgram
{
    private readonly NetworkSimplex _whole = new();
    private readonly NetworkSimplex _net = new();
    private readonly GreedyStart _greedy = new();
    private Buffer<long> _masses;
    private Buffer<long> _netMasses;
    private Buffer<int> _nodeOfLocale;
    private int _size;

    /// <summary>The nodes to which <see cref="Tree"/> refers.</summary>
    public SubTable Table => _whole.Table;

    public SpanningTree Tree => _whole.Tree;

    public double LargestPotential => _whole.LargestPotential;

    /// <summary>⟨P, M⟩ of the last plan.</summary>
    public double Value { get; private set; }

    public long Pivots { get; private set; }

    /// <summary>The whole table's masses, rows first, which after a solve have an exactly feasible plan.</summary>
    public ReadOnlySpan<long> Masses => _masses.First(_size);

    [MethodImpl(Hot.Inline)]
    public SolveStatus Solve(TransportProblem problem, CancellationToken cancellationToken) =>
        Solve(problem, long.MaxValue, cancellationToken);

    [MethodImpl(Hot.Loop)]
    public SolveStatus Solve(TransportProblem problem, long maxPivots, CancellationToken cancellationToken)
    {
        var costs = problem.Costs;
        _size = costs.Rows + costs.Columns;
        _masses.Reserve(_size);
        MassUnits.Balance(problem.Source, problem.Target, _masses.First(_size));

        var budget = Math.Min(maxPivots, NetworkSimplex.PivotLimit(_size));
        var left = budget;
        while (true)
        {
            Table.Select(costs, Masses);
            if (costs.ResemblesMetric)
            {
                SolveNet(costs, ref left, cancellationToken);
                StartFromNet(costs);
            }
            else
            {
                _greedy.Build(Table, Tree, costs.LargestFinite, cancellationToken);
            }

            var optimal = _whole.Optimise(ref left, cancellationToken);
            (Pivots, Value) = (budget - left, TreeCost());
            var unplaced = optimal && costs.HasForbiddenLanes ? RemoveUnplaced(costs.Rows) : 0;
            if (unplaced == 0)
            {
                return optimal ? SolveStatus.Optimal : SolveStatus.NotConverged;
            }

            // Mere rounding has been taken off the masses. Solving again rids the potentials of the root's large cost.
            if (unplaced > MassUnits.Rounding)
            {
                return SolveStatus.Infeasible;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void SolveNet(CostMatrix costs, ref long pivotsLeft, CancellationToken cancellationToken)
    {
        var locales = costs.Rows;
        _netMasses.Reserve(_size);
        for (var locale = 0; locale < locales; locale++)
        {
            var surplus = _masses[locale] - _masses[locales + locale];
            _netMasses[locale] = surplus & ~(surplus >> 63);
            _netMasses[locales + locale] = -surplus & (surplus >> 63);
        }

        _net.Table.Select(costs, _netMasses.First(_size));
        _greedy.Build(_net.Table, _net.Tree, costs.LargestFinite, cancellationToken);
        _net.Optimise(ref pivotsLeft, cancellationToken);
    }

    /// <summary>Builds the whole problem's tree from the net one's, with each locale's smaller side as a leaf of its larger.</summary>
    [MethodImpl(Hot.Loop)]
    private void StartFromNet(CostMatrix costs)
    {
        var locales = costs.Rows;
        _nodeOfLocale.Reserve(_size);
        for (var node = 0; node < Table.Nodes; node++)
        {
            _nodeOfLocale[Table.Place(node, locales)] = node;
        }

        Tree.Clear(Table);
        for (var locale = 0; locale < locales; locale++)
        {
            var (supply, demand) = (_masses[locale], _masses[locales + locale]);
            if (supply > 0 && demand > 0)
            {
                var (row, column) = (_nodeOfLocale[locale], _nodeOfLocale[locales + locale]);
                Tree.Hang(supply < demand ? row : column, supply < demand ? column : row, Math.Min(supply, demand), 0);
                if (supply == demand)
                {
                    Tree.Hang(row, Tree.Root, 0, 0);
                }
            }
        }

        var (nodes, previous, root) = (_net.Tree.Nodes, _net.Tree.Previous, _net.Tree.Root);
        for (var node = previous[root]; node != root; node = previous[node])
        {
            var parent = nodes[node].Parent == root ? Tree.Root : _nodeOfLocale[_net.Table.Place(nodes[node].Parent, locales)];
            Tree.Hang(_nodeOfLocale[_net.Table.Place(node, locales)], parent, nodes[node].Flow, nodes[node].Cost);
        }

        Tree.Close();
    }

    [MethodImpl(Hot.Loop)]
    private double TreeCost()
    {
        var total = 0.0;
        foreach (ref var node in Tree.Nodes.First(Tree.Root))
        {
            total += node.Parent == Tree.Root ? 0 : MassUnits.ToShare(node.Flow) * node.Cost;
        }

        return total;
    }

    /// <summary>Takes what passes through the root off its locales' masses, and returns how much that is.</summary>
    private long RemoveUnplaced(int tableRows)
    {
        var unplaced = 0L;
        for (var node = 0; node < Tree.Root; node++)
        {
            var flow = Tree.Nodes[node].Parent == Tree.Root ? Tree.Nodes[node].Flow : 0;
            _masses[Table.Place(node, tableRows)] -= flow;
            unplaced += node < Table.Rows ? flow : 0;
        }

        return unplaced;
    }
}
