using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>Turns a proved <see cref="ThinPlan"/> from hubs and spokes back into rows and columns.</summary>
internal sealed class ThinSolutionWriter(ResultArrays arrays)
{
    private Buffer<int> _places;

    [MethodImpl(Hot.Loop)]
    public Solution Write(TransportProblem problem, ThinTable table, ThinPlan plan, double emd, int iterations)
    {
        var (rows, columns) = (problem.Costs.Rows, problem.Costs.Columns);
        var (ends, shares) = arrays.ForLanes(plan.Count);
        var duals = arrays.ForDuals(rows + columns);
        var from = ends.AsSpan(0, plan.Count);
        var to = ends.AsSpan(plan.Count, plan.Count);
        if (table.HubsAreColumns)
        {
            WriteBySpoke(table, plan, from, to, shares);
            WriteDuals(table, plan, problem.CostScale, duals.AsSpan(0, rows), duals.AsSpan(rows, columns));
        }
        else
        {
            WriteByHub(table, plan, to, from, shares);
            WriteDuals(table, plan, problem.CostScale, duals.AsSpan(rows, columns), duals.AsSpan(0, rows));
        }

        return new Solution
        {
            Status = SolveStatus.Optimal,

            // No plan costs less than the linear optimum, and rounding must not suggest that one does.
            Distance = Math.Max(plan.Distance, emd),
            Emd = emd,
            Gap = plan.Gap / problem.CostScale,
            MarginalError = plan.MarginalError,
            Iterations = iterations,
            Plan = new TransportPlan(rows, columns, plan.Count, ends, shares),
            RowPotentials = duals.AsMemory(0, rows),
            ColumnPotentials = duals.AsMemory(rows, columns),
        };
    }

    [MethodImpl(Hot.Loop)]
    private static void WriteBySpoke(ThinTable table, ThinPlan plan, Span<int> spokeEnds, Span<int> hubEnds, Span<double> shares)
    {
        plan.LaneSpokes.CopyTo(spokeEnds);
        plan.LaneShares.CopyTo(shares);
        var locales = table.HubLocales;
        var hubs = plan.LaneHubs;
        for (var lane = 0; lane < hubs.Length; lane++)
        {
            hubEnds[lane] = locales[hubs[lane]];
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void WriteDuals(ThinTable table, ThinPlan plan, double scale, Span<double> spokeSide, Span<double> hubSide)
    {
        FixedOrder.Divide(plan.SpokePotentials.First(table.Spokes), scale, spokeSide);

        // Costs are not negative, so this keeps every lane of a locale with no mass closed.
        hubSide.Fill(-FixedOrder.LargestMagnitude(spokeSide));
        for (var hub = 0; hub < table.Hubs; hub++)
        {
            hubSide[table.HubLocales[hub]] = plan.HubPotentials[hub] / scale;
        }
    }

    /// <summary>Sorts the lanes by counting, which keeps each hub's in order of spoke.</summary>
    [MethodImpl(Hot.Loop)]
    private void WriteByHub(ThinTable table, ThinPlan plan, Span<int> spokeEnds, Span<int> hubEnds, Span<double> shares)
    {
        _places.Reset(table.Hubs);
        var (next, locales) = (_places, table.HubLocales);
        var hubs = plan.LaneHubs;
        var spokes = plan.LaneSpokes;
        var carried = plan.LaneShares;
        foreach (var hub in hubs)
        {
            next[hub]++;
        }

        for (int hub = 0, start = 0; hub < table.Hubs; hub++)
        {
            (next[hub], start) = (start, start + next[hub]);
        }

        for (var lane = 0; lane < hubs.Length; lane++)
        {
            var place = next[hubs[lane]]++;
            (hubEnds[place], spokeEnds[place], shares[place]) = (locales[hubs[lane]], spokes[lane], carried[lane]);
        }
    }
}
