using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The connected parts of the lanes in use. Newton's equations have no solution while a part's supply and demand differ,
/// so such a part's potentials are shifted until a lane to another part opens. The shift raises the dual, and needs no damping:
/// a part with a share of 1e-15 is moved as exactly as one with a share of a half.
/// </summary>
internal sealed class Components
{
    private Buffer<int> _labels;
    private Buffer<Part> _parts;
    private Buffer<int> _crossing;
    private Buffer<Crossing> _crossings;
    private int _count;

    /// <summary>Opens lanes until the residual sums to zero on every part, and returns the new number of edges.</summary>
    /// <param name="lanes">The candidates, whose shares follow the shifts.</param>
    /// <param name="edges">The lanes in use, with room for one more for each node.</param>
    /// <param name="edgeCount">The number of lanes in use.</param>
    /// <param name="residuals">Unsent supply at rows, and the negative of unmet demand at columns.</param>
    /// <param name="potentials">What is shifted.</param>
    /// <param name="negligible">A total of imbalances that is dropped from the residuals instead.</param>
    [MethodImpl(Hot.Loop)]
    public int Balance(
        LaneList lanes,
        Buffer<Edge> edges,
        int edgeCount,
        Span<double> residuals,
        Buffer<double> potentials,
        double negligible
    )
    {
        Label(edges.First(edgeCount), residuals);
        negligible /= _count;
        var (largest, unbalanced) = (0, false);
        for (var part = 0; part < _count; part++)
        {
            largest = _parts[part].Size > _parts[largest].Size ? part : largest;
            unbalanced |= Math.Abs(_parts[part].Excess) > negligible;
        }

        if (unbalanced && _count > 1)
        {
            var crossingCount = ListCrossings(lanes);
            edgeCount = JoinAll(largest, negligible, edges, edgeCount, lanes);
            ApplyShifts(lanes, crossingCount, potentials.First(residuals.Length));
        }

        for (var part = 0; part < _count; part++)
        {
            residuals[_parts[part].Node] -= _parts[part].Group == part ? _parts[part].Excess : 0;
        }

        return edgeCount;
    }

    /// <summary>Union-find in which a parent is never above its child, so one ascending pass numbers the parts.</summary>
    [MethodImpl(Hot.Loop)]
    private void Label(ReadOnlySpan<Edge> edges, ReadOnlySpan<double> residuals)
    {
        _labels.Reserve(residuals.Length);
        _parts.Reserve(residuals.Length);
        var (label, part) = (_labels, _parts);
        for (var node = 0; node < residuals.Length; node++)
        {
            label[node] = node;
        }

        foreach (var edge in edges)
        {
            // Rem's algorithm: climb from whichever end has the higher parent, splicing it over to the other.
            var (high, low) = (edge.Column, edge.Row);
            while (label[high] != label[low])
            {
                var swap = (high ^ low) & ((label[high] - label[low]) >> 31);
                (high, low) = (high ^ swap, low ^ swap);
                var parent = label[high];
                label[high] = label[low];
                high = parent;
            }
        }

        var found = 0;
        for (var node = 0; node < residuals.Length; node++)
        {
            if (label[node] == node)
            {
                part[found] = new Part
                {
                    Node = node,
                    Group = found,
                    NextMember = -1,
                    LastMember = found,
                    FirstOut = -1,
                    FirstIn = -1,
                };
                label[node] = found++;
            }
            else
            {
                label[node] = label[label[node]];
            }

            part[label[node]].Excess += residuals[node];
            part[label[node]].Size++;
        }

        _count = found;
    }

    [MethodImpl(Hot.Loop)]
    private int ListCrossings(LaneList lanes)
    {
        _crossing.Reserve(lanes.Count + 1);
        var (label, from, to, found) = (_labels, lanes.From, lanes.To, _crossing);
        var total = 0;
        for (var lane = 0; lane < lanes.Count; lane++)
        {
            found[total] = lane;
            total += label[from[lane]] != label[to[lane]] ? 1 : 0;
        }

        _crossings.Reserve(total);
        var (list, part, shares) = (_crossings, _parts, lanes.Shares);
        for (var index = 0; index < total; index++)
        {
            var lane = found[index];
            var (source, target) = (label[from[lane]], label[to[lane]]);
            list[index] = new Crossing
            {
                Source = source,
                Target = target,
                Share = shares[lane],
                NextOut = part[source].FirstOut,
                NextIn = part[target].FirstIn,
            };
            part[source].FirstOut = part[target].FirstIn = index;
        }

        return total;
    }

    /// <summary>
    /// Joins in rounds, in which a group that has just grown waits. The largest part never moves: it balances when the rest do.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private int JoinAll(int largest, double negligible, Buffer<Edge> edges, int edgeCount, LaneList lanes)
    {
        for (int round = 1, before = -1; edgeCount > before; round++)
        {
            before = edgeCount;
            for (var group = 0; group < _count; group++)
            {
                ref var part = ref _parts[group];
                if (
                    part.Group == group
                    && group != largest
                    && part.Grown < round
                    && Math.Abs(part.Excess) > negligible
                    && Join(group, round) is >= 0 and var index
                )
                {
                    edges[edgeCount++] = new Edge(lanes.From[_crossing[index]], lanes.To[_crossing[index]]);
                    _crossings[index].Opened = true;
                }
            }
        }

        return edgeCount;
    }

    /// <summary>
    /// Shifts a group to the nearest lane that can relieve it, and merges it across. Returns that crossing, or −1 if there is none.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private int Join(int group, int round)
    {
        var (part, list) = (_parts, _crossings);
        var sends = part[group].Excess > 0;
        var (nearest, share) = (-1, double.NegativeInfinity);
        for (var member = group; member >= 0; member = part[member].NextMember)
        {
            for (
                var index = sends ? part[member].FirstOut : part[member].FirstIn;
                index >= 0;
                index = sends ? list[index].NextOut : list[index].NextIn
            )
            {
                ref var source = ref part[list[index].Source];
                ref var target = ref part[list[index].Target];
                var shifted = list[index].Share + (source.Shift - target.Shift);
                if (shifted > share && source.Group != target.Group)
                {
                    (nearest, share) = (index, shifted);
                }
            }
        }

        if (nearest >= 0)
        {
            var other = part[sends ? list[nearest].Target : list[nearest].Source].Group;
            for (var member = group; member >= 0; member = part[member].NextMember)
            {
                part[member].Shift += sends ? -share : share;
                part[member].Group = other;
            }

            part[part[other].LastMember].NextMember = group;
            part[other].LastMember = part[group].LastMember;
            part[other].Excess += part[group].Excess;
            part[other].Grown = round;
        }

        return nearest;
    }

    [MethodImpl(Hot.Loop)]
    private void ApplyShifts(LaneList lanes, int crossingCount, Span<double> potentials)
    {
        var (label, part, shares) = (_labels, _parts, lanes.Shares);
        for (var node = 0; node < potentials.Length; node++)
        {
            potentials[node] += part[label[node]].Shift;
        }

        for (var index = 0; index < crossingCount; index++)
        {
            // A lane that ties with an opened one stays just closed, as it is not among the edges.
            ref var lane = ref _crossings[index];
            shares[_crossing[index]] = lane.Opened
                ? 0
                : double.MinNative(lane.Share + (part[lane.Source].Shift - part[lane.Target].Shift), -1e-100);
        }
    }

    private struct Part
    {
        public double Excess;
        public double Shift;
        public int Node;
        public int Size;
        public int Group;
        public int Grown;
        public int NextMember;
        public int LastMember;
        public int FirstOut;
        public int FirstIn;
    }

    private struct Crossing
    {
        public double Share;
        public int Source;
        public int Target;
        public int NextOut;
        public int NextIn;
        public bool Opened;
    }
}
