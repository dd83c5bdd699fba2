namespace GotEval.Solvers.Tests;

/// <summary>The linear optimum by successive shortest paths: slow, plain, and sharing nothing with the simplex.</summary>
internal static class ShortestPaths
{
    /// <summary>The least cost of moving all that can be moved, and the share that cannot.</summary>
    public static (double Emd, double Stranded) Solve(TransportProblem problem)
    {
        var (costs, rows, columns) = (problem.Costs, problem.Costs.Rows, problem.Costs.Columns);
        double[] left = [.. problem.Source, .. problem.Target];
        var flows = new double[rows, columns];
        var emd = 0.0;
        while (Search(costs, flows, left) is var (end, previous) && end >= 0)
        {
            var (flow, start) = (left[end], end);
            for (; previous[start] >= 0; start = previous[start])
            {
                flow = start < rows ? Math.Min(flow, flows[start, previous[start] - rows]) : flow;
            }

            flow = Math.Min(flow, left[start]);
            left[start] -= flow;
            left[end] -= flow;
            for (var node = end; node != start; node = previous[node])
            {
                flows[Math.Min(node, previous[node]), Math.Max(node, previous[node]) - rows] += node < rows ? -flow : flow;
            }
        }

        for (var lane = 0; lane < rows * columns; lane++)
        {
            var (row, column) = Math.DivRem(lane, columns);
            emd += flows[row, column] > 0 ? flows[row, column] * costs[row, column] : 0;
        }

        return (emd, left[..rows].Sum());
    }

    /// <summary>
    /// Bellman-Ford from every row with supply to the nearest column with demand. Lengths are integers, so ties are exact.
    /// </summary>
    private static (int End, int[] Previous) Search(CostMatrix costs, double[,] flows, double[] left)
    {
        const long Unreached = long.MaxValue;
        var rows = costs.Rows;
        var lengths = left.Select((mass, node) => node < rows && mass > 0 ? 0 : Unreached).ToArray();
        var previous = Enumerable.Repeat(-1, left.Length).ToArray();
        for (var changed = true; changed; )
        {
            changed = false;
            for (var lane = 0; lane < rows * costs.Columns; lane++)
            {
                var (row, column) = Math.DivRem(lane, costs.Columns);
                if (double.IsFinite(costs[row, column]))
                {
                    var length = costs[row, column] > 0 ? (long)(costs[row, column] / costs.LargestFinite * (1L << 55)) : 0;
                    changed |= Relax(row, rows + column, length) | (flows[row, column] > 0 && Relax(rows + column, row, -length));
                }
            }
        }

        var ends = Enumerable.Range(rows, costs.Columns).Where(node => left[node] > 0 && lengths[node] != Unreached);
        return (ends.OrderBy(node => lengths[node]).FirstOrDefault(-1), previous);

        bool Relax(int from, int to, long length)
        {
            if (lengths[from] == Unreached || lengths[from] + length >= lengths[to])
            {
                return false;
            }

            (lengths[to], previous[to]) = (lengths[from] + length, from);
            return true;
        }
    }
}
