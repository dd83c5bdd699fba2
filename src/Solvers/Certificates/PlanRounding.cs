using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Makes a nearly feasible plan feasible. Rows and columns that carry too much are scaled down, and the simplex moves what is then
/// missing. That adds few lanes, and changes the distance by at most twice the marginal error times the largest cost.
/// </summary>
internal sealed class PlanRounding
{
    private readonly NetworkSimplex _simplex = new();
    private readonly GreedyStart _greedy = new();
    private Buffer<double> _sums;
    private Buffer<long> _missing;
    private Buffer<long> _tableMasses;
    private Buffer<int> _nodes;

    /// <summary>Rounds the lanes in place. Forbidden lanes can leave the missing part no way through, and then it stays missing.</summary>
    public void Round(CostMatrix costs, SubTable table, LaneList lanes, CancellationToken cancellationToken)
    {
        lanes.DropUpTo(SolutionWriter.Dust);
        Trim(table, lanes);

        _tableMasses.Reset(costs.Rows + costs.Columns);
        for (var node = 0; node < table.Nodes; node++)
        {
            _tableMasses[table.Place(node, costs.Rows)] = _missing[node];
        }

        _simplex.Table.Select(costs, _tableMasses.First(costs.Rows + costs.Columns));
        _greedy.Build(_simplex.Table, _simplex.Tree, costs.LargestFinite, cancellationToken);
        var pivotsLeft = NetworkSimplex.PivotLimit(table.Nodes);
        _simplex.Optimise(ref pivotsLeft, cancellationToken);
        AddTree(costs, table, lanes);
    }

    /// <summary>Leaves no node with more than its mass, and counts exactly what each then lacks.</summary>
    [MethodImpl(Hot.Loop)]
    private void Trim(SubTable table, LaneList lanes)
    {
        _sums.Reserve(table.Nodes);
        _missing.Reserve(table.Nodes);
        lanes.SumByNode(_sums.First(table.Nodes));
        table.Masses.First(table.Nodes).CopyTo(_missing.First(table.Nodes));
        for (var lane = 0; lane < lanes.Count; lane++)
        {
            var (row, column) = (lanes.From[lane], lanes.To[lane]);
            var scale = Math.Min(1, Math.Min(table.Share(row) / _sums[row], table.Share(column) / _sums[column]));
            var units = Math.Min(MassUnits.FromShare(lanes.Shares[lane] * scale), Math.Min(_missing[row], _missing[column]));
            _missing[row] -= units;
            _missing[column] -= units;
            lanes.Shares[lane] = MassUnits.ToShare(units);
        }
    }

    /// <summary>Adds the tree's flows to the lanes that are listed, and lists the rest.</summary>
    [MethodImpl(Hot.Loop)]
    private void AddTree(CostMatrix costs, SubTable table, LaneList lanes)
    {
        var (tree, root) = (_simplex.Tree.Nodes, _simplex.Tree.Root);
        _nodes.Reset(costs.Rows + costs.Columns, root);
        for (var node = 0; node < root; node++)
        {
            _nodes[_simplex.Table.Place(node, costs.Rows)] = node;
        }

        for (var lane = 0; lane < lanes.Count; lane++)
        {
            var (row, column) = (_nodes[table.Place(lanes.From[lane], costs.Rows)], _nodes[table.Place(lanes.To[lane], costs.Rows)]);
            if (row != root && column != root && (tree[row].Parent == column || tree[column].Parent == row))
            {
                ref var arc = ref tree[tree[row].Parent == column ? row : column];
                lanes.Shares[lane] += MassUnits.ToShare(arc.Flow);
                arc.Flow = 0;
            }
        }

        for (var node = 0; node < table.Nodes; node++)
        {
            _nodes[table.Place(node, costs.Rows)] = node;
        }

        for (var node = 0; node < root; node++)
        {
            if (tree[node].Parent != root && tree[node].Flow > 0)
            {
                var (child, parent) = (
                    _nodes[_simplex.Table.Place(node, costs.Rows)],
                    _nodes[_simplex.Table.Place(tree[node].Parent, costs.Rows)]
                );
                lanes.Add(Math.Min(child, parent), Math.Max(child, parent), tree[node].Cost, MassUnits.ToShare(tree[node].Flow));
            }
        }

        lanes.DropUpTo(SolutionWriter.Dust);
    }
}
