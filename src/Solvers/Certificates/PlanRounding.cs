using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Makes a nearly feasible plan feasible. Rows and columns that carry too much are scaled down, and the simplex moves what is then
/// missing. That adds few lanes, and changes the distance by at most twice the marginal error times the largest cost.
/// </summary>
internal sealed class PlanRounding
{
    private readonly NetworkSimplex simplex = new();
    private readonly GreedyStart greedy = new();
    private Buffer<double> sums;
    private Buffer<long> missing;
    private Buffer<long> tableMasses;
    private Buffer<int> nodes;

    /// <summary>Rounds the lanes in place. Forbidden lanes can leave the missing part no way through, and then it stays missing.</summary>
    public void Round(CostMatrix costs, SubTable table, LaneList lanes, CancellationToken cancellationToken)
    {
        lanes.DropUpTo(SolutionWriter.Dust);
        Trim(table, lanes);

        tableMasses.Reset(costs.Rows + costs.Columns);
        for (var node = 0; node < table.Nodes; node++)
        {
            tableMasses[table.Place(node, costs.Rows)] = missing[node];
        }

        simplex.Table.Select(costs, tableMasses.First(costs.Rows + costs.Columns));
        greedy.Build(simplex.Table, simplex.Tree, costs.LargestFinite, cancellationToken);
        var pivotsLeft = NetworkSimplex.PivotLimit(table.Nodes);
        simplex.Optimise(ref pivotsLeft, cancellationToken);
        AddTree(costs, table, lanes);
    }

    /// <summary>Leaves no node with more than its mass, and counts exactly what each then lacks.</summary>
    [MethodImpl(Hot.Loop)]
    private void Trim(SubTable table, LaneList lanes)
    {
        sums.Reserve(table.Nodes);
        missing.Reserve(table.Nodes);
        lanes.SumByNode(sums.First(table.Nodes));
        table.Masses.First(table.Nodes).CopyTo(missing.First(table.Nodes));
        for (var lane = 0; lane < lanes.Count; lane++)
        {
            var (row, column) = (lanes.From[lane], lanes.To[lane]);
            var scale = Math.Min(1, Math.Min(table.Share(row) / sums[row], table.Share(column) / sums[column]));
            var units = Math.Min(MassUnits.FromShare(lanes.Shares[lane] * scale), Math.Min(missing[row], missing[column]));
            missing[row] -= units;
            missing[column] -= units;
            lanes.Shares[lane] = MassUnits.ToShare(units);
        }
    }

    /// <summary>Adds the tree's flows to the lanes that are listed, and lists the rest.</summary>
    [MethodImpl(Hot.Loop)]
    private void AddTree(CostMatrix costs, SubTable table, LaneList lanes)
    {
        var (tree, root) = (simplex.Tree.Nodes, simplex.Tree.Root);
        nodes.Reset(costs.Rows + costs.Columns, root);
        for (var node = 0; node < root; node++)
        {
            nodes[simplex.Table.Place(node, costs.Rows)] = node;
        }

        for (var lane = 0; lane < lanes.Count; lane++)
        {
            var (row, column) = (nodes[table.Place(lanes.From[lane], costs.Rows)], nodes[table.Place(lanes.To[lane], costs.Rows)]);
            if (row != root && column != root && (tree[row].Parent == column || tree[column].Parent == row))
            {
                ref var arc = ref tree[tree[row].Parent == column ? row : column];
                lanes.Shares[lane] += MassUnits.ToShare(arc.Flow);
                arc.Flow = 0;
            }
        }

        for (var node = 0; node < table.Nodes; node++)
        {
            nodes[table.Place(node, costs.Rows)] = node;
        }

        for (var node = 0; node < root; node++)
        {
            if (tree[node].Parent != root && tree[node].Flow > 0)
            {
                var (child, parent) = (nodes[simplex.Table.Place(node, costs.Rows)], nodes[simplex.Table.Place(tree[node].Parent, costs.Rows)]);
                lanes.Add(Math.Min(child, parent), Math.Max(child, parent), tree[node].Cost, MassUnits.ToShare(tree[node].Flow));
            }
        }

        lanes.DropUpTo(SolutionWriter.Dust);
    }
}
