using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises ⟨P, M⟩ over plans with the given marginals, by network simplex.
/// Where costs obey the triangle inequality, whatever can stay in place does, and only surplus moves to deficit.
/// That problem has a quarter of the lanes, so it is solved first, and its basis starts the whole one.
/// </summary>
internal sealed class LinearProgram
{
    private readonly NetworkSimplex whole = new();
    private readonly NetworkSimplex net = new();
    private readonly GreedyStart greedy = new();
    private Buffer<long> masses;
    private Buffer<long> netMasses;
    private Buffer<int> nodeOfLocale;
    private int size;

    /// <summary>The nodes to which <see cref="Tree"/> refers.</summary>
    public SubTable Table => whole.Table;

    public SpanningTree Tree => whole.Tree;

    public double LargestPotential => whole.LargestPotential;

    /// <summary>⟨P, M⟩ of the last plan.</summary>
    public double Value { get; private set; }

    public long Pivots { get; private set; }

    /// <summary>The whole table's masses, rows first, which after a solve have an exactly feasible plan.</summary>
    public ReadOnlySpan<long> Masses => masses.First(size);

    [MethodImpl(Hot.Inline)]
    public SolveStatus Solve(TransportProblem problem, CancellationToken cancellationToken) => Solve(problem, long.MaxValue, cancellationToken);

    [MethodImpl(Hot.Loop)]
    public SolveStatus Solve(TransportProblem problem, long maxPivots, CancellationToken cancellationToken)
    {
        var costs = problem.Costs;
        size = costs.Rows + costs.Columns;
        masses.Reserve(size);
        MassUnits.Balance(problem.Source, problem.Target, masses.First(size));

        var budget = Math.Min(maxPivots, NetworkSimplex.PivotLimit(size));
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
                greedy.Build(Table, Tree, costs.LargestFinite, cancellationToken);
            }

            var optimal = whole.Optimise(ref left, cancellationToken);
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
        netMasses.Reserve(size);
        for (var locale = 0; locale < locales; locale++)
        {
            var surplus = masses[locale] - masses[locales + locale];
            netMasses[locale] = surplus & ~(surplus >> 63);
            netMasses[locales + locale] = -surplus & (surplus >> 63);
        }

        net.Table.Select(costs, netMasses.First(size));
        greedy.Build(net.Table, net.Tree, costs.LargestFinite, cancellationToken);
        net.Optimise(ref pivotsLeft, cancellationToken);
    }

    /// <summary>Builds the whole problem's tree from the net one's, with each locale's smaller side as a leaf of its larger.</summary>
    [MethodImpl(Hot.Loop)]
    private void StartFromNet(CostMatrix costs)
    {
        var locales = costs.Rows;
        nodeOfLocale.Reserve(size);
        for (var node = 0; node < Table.Nodes; node++)
        {
            nodeOfLocale[Table.Place(node, locales)] = node;
        }

        Tree.Clear(Table);
        for (var locale = 0; locale < locales; locale++)
        {
            var (supply, demand) = (masses[locale], masses[locales + locale]);
            if (supply > 0 && demand > 0)
            {
                var (row, column) = (nodeOfLocale[locale], nodeOfLocale[locales + locale]);
                Tree.Hang(supply < demand ? row : column, supply < demand ? column : row, Math.Min(supply, demand), 0);
                if (supply == demand)
                {
                    Tree.Hang(row, Tree.Root, 0, 0);
                }
            }
        }

        var (nodes, previous, root) = (net.Tree.Nodes, net.Tree.Previous, net.Tree.Root);
        for (var node = previous[root]; node != root; node = previous[node])
        {
            var parent = nodes[node].Parent == root ? Tree.Root : nodeOfLocale[net.Table.Place(nodes[node].Parent, locales)];
            Tree.Hang(nodeOfLocale[net.Table.Place(node, locales)], parent, nodes[node].Flow, nodes[node].Cost);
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
            masses[Table.Place(node, tableRows)] -= flow;
            unplaced += node < Table.Rows ? flow : 0;
        }

        return unplaced;
    }
}
