using System.Numerics;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// Minimises ⟨P, M⟩ by successive shortest paths, on a graph of the hubs alone whose arcs are the detours of an <see cref="Assignment"/>.
/// Every spoke is served at its lowest price throughout. Each path moves mass from a hub that serves too much to one that serves too
/// little, so the plan is optimal as soon as it is feasible.
/// </summary>
internal sealed class HubPaths
{
    private Buffer<long> _excess;

    // A hub's distance so far is its best offer less its open potential.
    private Buffer<double> _offers;
    private Buffer<double> _open;
    private Buffer<long> _previous;
    private Buffer<(int Hub, double Distance)> _settled;
    private int _hubs;

    /// <summary>
    /// Lowers potentials and moves spokes until each hub serves its mass. Fails when forbidden lanes leave no path, or after
    /// <paramref name="maxPaths"/>.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public bool TryBalance(
        ThinTable table,
        Assignment assignment,
        Buffer<double> potentials,
        int maxPaths,
        CancellationToken cancellationToken
    )
    {
        _hubs = table.Hubs;
        _excess.Reserve(_hubs);
        _open.Reset(RowScan.Padded(_hubs));
        _previous.Reserve(RowScan.Padded(_hubs));
        _settled.Reserve(_hubs);
        for (var hub = 0; hub < _hubs; hub++)
        {
            var served = 0L;
            foreach (var flow in assignment.Flows(hub))
            {
                served += flow;
            }

            _excess[hub] = served - table.HubMasses[hub];
        }

        for (var paths = 0; Fullest() is var source && _excess[source] > 0; paths++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (paths == maxPaths || Search(source, assignment, potentials) is not (>= 0 and var sink))
            {
                return false;
            }

            Augment(source, sink, assignment);
        }

        return true;
    }

    [MethodImpl(Hot.Inline)]
    private int Fullest()
    {
        var (fullest, most) = (0, 0L);
        for (var hub = 0; hub < _hubs; hub++)
        {
            var isFuller = -(_excess[hub] > most ? 1L : 0);
            fullest ^= (fullest ^ hub) & (int)isFuller;
            most ^= (most ^ _excess[hub]) & isFuller;
        }

        return fullest;
    }

    /// <summary>
    /// Dijkstra's search for the nearest hub that serves too little, or −1 if none can be reached. The hubs on the way then have their
    /// potentials lowered, so that the path is free and no detour pays.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private int Search(int source, Assignment assignment, Buffer<double> potentials)
    {
        _offers.Reset(RowScan.Padded(_hubs), double.PositiveInfinity);
        potentials.First(_hubs).CopyTo(_open.First(_hubs));
        var (hub, distance, arrivedBy, count) = (source, 0.0, -1L, 0);
        while (_excess[hub] >= 0)
        {
            // These values price a settled hub out of the search, and keep its path as it is.
            _settled[count++] = (hub, distance);
            (_offers[hub], _open[hub]) = (double.MinValue, double.NegativeInfinity);
            Relax(hub, distance + potentials[hub], arrivedBy, assignment);
            distance = RowScan.Least(ref _offers[0], ref _open[0], _hubs);
            if (distance == double.PositiveInfinity)
            {
                return -1;
            }

            hub = RowScan.IndexOf(ref _offers[0], ref _open[0], _hubs, distance);
            arrivedBy = assignment.DetourSpoke((int)_previous[hub], hub);
        }

        foreach (var passed in _settled.First(count))
        {
            potentials[passed.Hub] -= distance - passed.Distance;
        }

        return hub;
    }

    /// <summary>
    /// Offers every hub the detour from this one. The spoke that the path arrived by is left out: it could as well have gone straight
    /// on, and from here would be limited to the mass that it had here before.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    private void Relax(int from, double start, long arrivedBy, Assignment assignment)
    {
        for (var to = 0; to < _hubs; to += Vector<double>.Count)
        {
            var (best, offer) = (
                Vector.LoadUnsafe(ref _offers[to]),
                Vector.LoadUnsafe(ref assignment.DetourCost(from, to)) + new Vector<double>(start)
            );
            var isSameSpoke = Vector.Equals(Vector.LoadUnsafe(ref assignment.DetourSpoke(from, to)), new Vector<long>(arrivedBy));
            var isBetter = Vector.AndNot(Vector.LessThan(offer, best), isSameSpoke);
            Vector.ConditionalSelect(isBetter, offer, best).StoreUnsafe(ref _offers[to]);
            Vector.ConditionalSelect(isBetter, new Vector<long>(from), Vector.LoadUnsafe(ref _previous[to])).StoreUnsafe(ref _previous[to]);
        }
    }

    /// <summary>Works back from the sink, so that no detour changes before it is taken.</summary>
    [MethodImpl(Hot.Loop)]
    private void Augment(int source, int sink, Assignment assignment)
    {
        var mass = Math.Min(_excess[source], -_excess[sink]);
        for (var hub = sink; hub != source; hub = (int)_previous[hub])
        {
            mass = Math.Min(mass, assignment.DetourFlow((int)_previous[hub], hub));
        }

        for (var hub = sink; hub != source; hub = (int)_previous[hub])
        {
            assignment.Move((int)_previous[hub], hub, mass);
        }

        _excess[source] -= mass;
        _excess[sink] += mass;
    }
}
