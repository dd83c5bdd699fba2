using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Turns lanes and potentials over a <see cref="SubTable"/> into a <see cref="Solution"/>. It makes a solve's only allocations.
/// </summary>
internal sealed class SolutionWriter(ResultArrays arrays)
{
    /// <summary>Smaller shares are the rounding of the marginals, and are left out of plans.</summary>
    public const double Dust = 1e-16;

    private Buffer<int> _starts;
    private Buffer<int> _kept;
    private Buffer<int> _byColumn;
    private Buffer<double> _excess;

    /// <summary>Writes the solution.</summary>
    /// <param name="problem">What was solved.</param>
    /// <param name="table">The nodes to which the lanes and potentials refer.</param>
    /// <param name="lanes">The plan.</param>
    /// <param name="potentials">π in cost units, with rows negated as in <see cref="SpanningTree"/>.</param>
    /// <param name="outcome">What the solver found.</param>
    [MethodImpl(Hot.Loop)]
    public Solution Write(TransportProblem problem, SubTable table, LaneList lanes, Buffer<double> potentials, in Outcome outcome)
    {
        var (rows, columns) = (problem.Costs.Rows, problem.Costs.Columns);
        var (plan, distance) = WritePlan(problem, table, lanes);
        var duals = WriteDuals(problem, table, potentials, outcome.IdleMargin);

        _excess.Reset(rows + columns);
        var sums = _excess;
        var from = plan.From;
        var to = plan.To;
        var shares = plan.Share;
        for (var lane = 0; lane < shares.Length; lane++)
        {
            sums[from[lane]] += shares[lane];
            sums[rows + to[lane]] += shares[lane];
        }

        var (marginalError, gap) = (0.0, outcome.Slack / problem.CostScale);
        var marginals = problem.Marginals;
        for (var locale = 0; locale < marginals.Length; locale++)
        {
            var error = sums[locale] - marginals[locale];
            marginalError += Math.Abs(error);
            gap += error * duals[locale];
        }

        return new Solution
        {
            Status = outcome.Converged ? SolveStatus.Optimal : SolveStatus.NotConverged,

            // No plan costs less than the linear optimum, and rounding must not suggest that one does.
            Distance = outcome.Converged ? Math.Max(distance, outcome.Emd) : distance,
            Emd = outcome.Emd,
            Gap = Math.Abs(gap),
            MarginalError = marginalError,
            Iterations = outcome.Iterations,
            Plan = plan,
            RowPotentials = duals.AsMemory(0, rows),
            ColumnPotentials = duals.AsMemory(rows, columns),
        };
    }

    /// <summary>Gives a row's only lane the row's share to the bit, where rounding alone tells the two apart.</summary>
    [MethodImpl(Hot.Inline)]
    private static void RestoreWholeShares(
        ReadOnlySpan<double> source,
        SubTable table,
        LaneList lanes,
        ReadOnlySpan<int> used,
        Buffer<int> laneCounts
    )
    {
        var (from, shares, locales) = (lanes.From, lanes.Shares, table.Locales);
        foreach (var lane in used)
        {
            var whole = source[locales[from[lane]]];
            if (Math.Abs(shares[lane] - whole) <= Accuracy.ShareRounding && laneCounts[from[lane]] == 1)
            {
                shares[lane] = whole;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private double[] WriteDuals(TransportProblem problem, SubTable table, Buffer<double> potentials, double idleMargin)
    {
        var (rows, scale) = (problem.Costs.Rows, problem.CostScale);
        var duals = arrays.ForDuals(rows + problem.Costs.Columns);
        var (locales, masses) = (table.Locales, table.Masses);
        var largest = 0.0;
        for (var node = 0; node < table.Nodes; node++)
        {
            largest = masses[node] > 0 ? double.MaxNative(largest, Math.Abs(potentials[node])) : largest;
        }

        // Costs are not negative, so this keeps every lane of a locale with no mass closed.
        duals.AsSpan(0, rows + problem.Costs.Columns).Fill(-(largest + idleMargin) / scale);
        for (var row = 0; row < table.Rows; row++)
        {
            duals[locales[row]] = -potentials[row] / scale;
        }

        for (var column = table.Rows; column < table.Nodes; column++)
        {
            if (masses[column] > 0)
            {
                duals[rows + locales[column]] = potentials[column] / scale;
            }
        }

        return duals;
    }

    /// <summary>Sorts the lanes that carry a share by counting: by column, and then stably by row.</summary>
    [MethodImpl(Hot.Loop)]
    private (TransportPlan Plan, double Distance) WritePlan(TransportProblem problem, SubTable table, LaneList lanes)
    {
        _kept.Reserve(lanes.Count + 1);
        _starts.Reset(table.Nodes);
        var (from, to, shares, costs) = (lanes.From, lanes.To, lanes.Shares, lanes.Costs);
        var (used, next, locales) = (_kept, _starts, table.Locales);
        var count = 0;
        for (var lane = 0; lane < lanes.Count; lane++)
        {
            used[count] = lane;
            count += shares[lane] > Dust ? 1 : 0;
        }

        foreach (var lane in used.First(count))
        {
            next[from[lane]]++;
            next[to[lane]]++;
        }

        RestoreWholeShares(problem.Source, table, lanes, used.First(count), next);
        for (int node = 0, start = 0; node < table.Nodes; node++)
        {
            (next[node], start) = (start, start + next[node]);
        }

        _byColumn.Reserve(count);
        var sorted = _byColumn;
        foreach (var lane in used.First(count))
        {
            sorted[next[to[lane]]++ - count] = lane;
        }

        var ((ends, planShares), distance) = (arrays.ForLanes(count), 0.0);
        foreach (var lane in sorted.First(count))
        {
            var place = next[from[lane]]++;
            (ends[place], ends[count + place], planShares[place]) = (locales[from[lane]], locales[to[lane]], shares[lane]);
            distance += shares[lane] * costs[lane];
        }

        return (new TransportPlan(problem.Costs.Rows, problem.Costs.Columns, count, ends, planShares), distance);
    }
}
