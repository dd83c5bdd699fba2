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
    private Buffer<long> masses;
    private Buffer<long> netMasses;
    private Buffer<int> nodeOfLocale;

    /// <summary>The nodes to which <see cref="Tree"/> refers.</summary>
    public SubTable Table => whole.Table;

    public SpanningTree Tree => whole.Tree;

    public double LargestPotential => whole.LargestPotential;

    /// <summary>⟨P, M⟩ of the last plan.</summary>
    public double Value { get; private set; }

    public long Pivots { get; private set; }

    public SolveStatus Solve(TransportProblem problem, CancellationToken cancellationToken) =>
        Solve(problem.Costs, problem.Source, problem.Target, long.MaxValue, cancellationToken);

    /// <summary>Solves for two sides whose totals agree up to rounding, and are at most one.</summary>
    [MethodImpl(Hot.Loop)]
    public SolveStatus Solve(CostMatrix costs, ReadOnlySpan<double> source, ReadOnlySpan<double> target, long maxPivots, CancellationToken cancellationToken)
    {
        var size = costs.Rows + costs.Columns;
        masses.Reserve(size);
        MassUnits.Balance(source, target, masses.First(size));

        // Far more than any problem has needed: the bound only makes sure that the loop ends.
        var budget = Math.Min(maxPivots, 10_000L * size);
        var left = budget;
        while (true)
        {
            Table.Select(costs, masses.First(size));
            if (costs.ResemblesMetric)
            {
                SolveNet(costs, ref left, cancellationToken);
                StartFromNet(costs);
            }
            else
            {
                whole.StartGreedily(costs.LargestFinite);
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

    /// <summary>Replaces the list with the lanes of the plan.</summary>
    [MethodImpl(Hot.Loop)]
    public void CopyPlanTo(LaneList lanes)
    {
        lanes.Clear();
        var (nodes, root) = (Tree.Nodes, Tree.Root);
        for (var node = 0; node < root; node++)
        {
            var parent = nodes[node].Parent;
            if (parent != root && nodes[node].Flow > 0)
            {
                lanes.Add(Math.Min(node, parent), Math.Max(node, parent), nodes[node].Cost, MassUnits.ToShare(nodes[node].Flow));
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void SolveNet(CostMatrix costs, ref long pivotsLeft, CancellationToken cancellationToken)
    {
        var size = costs.Rows;
        netMasses.Reserve(2 * size);
        for (var locale = 0; locale < size; locale++)
        {
            var surplus = masses[locale] - masses[size + locale];
            netMasses[locale] = surplus & ~(surplus >> 63);
            netMasses[size + locale] = -surplus & (surplus >> 63);
        }

        net.Table.Select(costs, netMasses.First(2 * size));
        net.StartGreedily(costs.LargestFinite);
        net.Optimise(ref pivotsLeft, cancellationToken);
    }

    /// <summary>Builds the whole problem's tree from the net one's, with each locale's smaller side as a leaf of its larger.</summary>
    [MethodImpl(Hot.Loop)]
    private void StartFromNet(CostMatrix costs)
    {
        var size = costs.Rows;
        nodeOfLocale.Reserve(2 * size);
        for (var node = 0; node < Table.Nodes; node++)
        {
            nodeOfLocale[Table.Locales[node] + (node < Table.Rows ? 0 : size)] = node;
        }

        Tree.Clear(Table);
        for (var locale = 0; locale < size; locale++)
        {
            var (supply, demand) = (masses[locale], masses[size + locale]);
            if (supply > 0 && demand > 0)
            {
                var (row, column) = (nodeOfLocale[locale], nodeOfLocale[size + locale]);
                Tree.Hang(supply < demand ? row : column, supply < demand ? column : row, Math.Min(supply, demand), 0);
                if (supply == demand)
                {
                    Tree.Hang(row, Tree.Root, 0, 0);
                }
            }
        }

        var (nodes, root) = (net.Tree.Nodes, net.Tree.Root);
        for (var node = nodes[root].Previous; node != root; node = nodes[node].Previous)
        {
            var parent = nodes[node].Parent;
            Tree.Hang(WholeNode(node, size), parent == root ? Tree.Root : WholeNode(parent, size), nodes[node].Flow, nodes[node].Cost);
        }

        Tree.Close();
    }

    [MethodImpl(Hot.Inline)]
    private int WholeNode(int netNode, int size) => nodeOfLocale[net.Table.Locales[netNode] + (size & ~((netNode - net.Table.Rows) >> 31))];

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
            masses[Table.Locales[node] + (node < Table.Rows ? 0 : tableRows)] -= flow;
            unplaced += node < Table.Rows ? flow : 0;
        }

        return unplaced;
    }
}
