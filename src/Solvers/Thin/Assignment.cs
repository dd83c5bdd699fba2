using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GotEval.Solvers;

/// <summary>
/// Which hubs serve each spoke's mass, and for every two hubs the cheapest detour: the least extra cost of serving one of the first
/// hub's spokes from the second.
/// </summary>
internal sealed class Assignment
{
    private const int NoSpoke = -1;

    private ThinTable _table = null!;
    private int _hubs;
    private int _paddedHubs;

    // Each hub has a slot for every spoke, and uses the first few.
    private int _room;
    private Buffer<int> _counts;
    private Buffer<int> _spokes;
    private Buffer<long> _flows;
    private Buffer<double> _costs;

    // Where each hub holds each spoke. It is never cleared, so an entry counts only if its slot agrees.
    private Buffer<int> _places;

    private Buffer<double> _detourCosts;
    private Buffer<long> _detourSpokes;

    public ReadOnlySpan<int> Spokes(int hub) => _spokes.Slice(hub * _room, _counts[hub]);

    /// <summary>The mass that the hub serves at each of its <see cref="Spokes"/>.</summary>
    public ReadOnlySpan<long> Flows(int hub) => _flows.Slice(hub * _room, _counts[hub]);

    /// <summary>The cost of the hub's lane to each of its <see cref="Spokes"/>.</summary>
    public ReadOnlySpan<double> Costs(int hub) => _costs.Slice(hub * _room, _counts[hub]);

    /// <summary>Infinite where there is no detour. Those from one hub lie in a run, padded for <see cref="RowScan"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public ref double DetourCost(int from, int to) => ref _detourCosts[(from * _paddedHubs) + to];

    /// <summary>The spoke that has that cost.</summary>
    [MethodImpl(Hot.Inline)]
    public ref long DetourSpoke(int from, int to) => ref _detourSpokes[(from * _paddedHubs) + to];

    /// <summary>The mass that can take the cheapest detour.</summary>
    [MethodImpl(Hot.Inline)]
    public long DetourFlow(int from, int to) => _flows[Slot(from, (int)DetourSpoke(from, to))];

    /// <summary>Gives each load to its best hub. Fails if one has only forbidden lanes.</summary>
    [MethodImpl(Hot.Loop)]
    public bool TryStart(ThinTable table, ReadOnlySpan<SpokePyramid.Load> loads, SpokePrices prices)
    {
        Clear(table);
        var (counts, places, spokes, flows, costs, bestHubs, room) = (_counts, _places, _spokes, _flows, _costs, prices.BestHubs, _room);
        foreach (var (spoke, mass) in loads)
        {
            var hub = (int)bestHubs[spoke];
            var slot = (hub * room) + (places[(hub * room) + spoke] = counts[hub]++);
            (spokes[slot], flows[slot]) = (spoke, mass);
            if ((costs[slot] = table.Cost(hub, spoke)) == double.PositiveInfinity)
            {
                return false;
            }
        }

        for (var from = 0; from < _hubs; from++)
        {
            for (var to = 0; to < _hubs; to++)
            {
                if (to != from)
                {
                    FindDetour(from, to);
                }
            }
        }

        return true;
    }

    /// <summary>Sends so much mass by the cheapest detour.</summary>
    [MethodImpl(Hot.Loop)]
    public void Move(int from, int to, long mass)
    {
        var spoke = (int)DetourSpoke(from, to);
        if (_places[(to * _room) + spoke] >= _counts[to] || _spokes[Slot(to, spoke)] != spoke)
        {
            Add(to, spoke);
        }

        _flows[Slot(to, spoke)] += mass;
        if ((_flows[Slot(from, spoke)] -= mass) == 0)
        {
            Remove(from, spoke);
        }
    }

    [MethodImpl(Hot.Inline)]
    private int Slot(int hub, int spoke) => (hub * _room) + _places[(hub * _room) + spoke];

    [MethodImpl(Hot.Inline)]
    private void Clear(ThinTable table)
    {
        (_table, _hubs, _paddedHubs, _room) = (table, table.Hubs, RowScan.Padded(table.Hubs), table.Spokes);
        _counts.Reset(_hubs);
        _spokes.Reserve(_hubs * _room);
        _flows.Reserve(_hubs * _room);
        _costs.Reserve(_hubs * _room);
        _places.Reserve(_hubs * _room);
        _detourCosts.Reset(_hubs * _paddedHubs, double.PositiveInfinity);
        _detourSpokes.Reset(_hubs * _paddedHubs, NoSpoke);
    }

    [MethodImpl(Hot.Inline)]
    private void Add(int hub, int spoke)
    {
        _places[(hub * _room) + spoke] = _counts[hub]++;
        var (slot, cost) = (Slot(hub, spoke), _table.Cost(hub, spoke));
        (_spokes[slot], _flows[slot], _costs[slot]) = (spoke, 0, cost);
        for (var to = 0; to < _hubs; to++)
        {
            var extra = _table.Cost(to, spoke) - cost;
            if (extra < DetourCost(hub, to) && to != hub)
            {
                (DetourCost(hub, to), DetourSpoke(hub, to)) = (extra, spoke);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Remove(int hub, int spoke)
    {
        var (slot, last) = (Slot(hub, spoke), (hub * _room) + --_counts[hub]);
        (_spokes[slot], _flows[slot], _costs[slot]) = (_spokes[last], _flows[last], _costs[last]);
        _places[(hub * _room) + _spokes[slot]] = slot - (hub * _room);
        for (var to = 0; to < _hubs; to++)
        {
            if (DetourSpoke(hub, to) == spoke)
            {
                FindDetour(hub, to);
            }
        }
    }

    /// <summary>Searches in four strands on any processor, so that ties fall alike.</summary>
    [MethodImpl(Hot.Loop)]
    private void FindDetour(int from, int to)
    {
        var (spokes, costs, slot, end) = (_spokes, _costs, from * _room, (from * _room) + _counts[from]);
        ref var others = ref _table.Costs(to);
        var (leasts, firstSlots) = (Vector256.Create(double.PositiveInfinity), Vector256<long>.Zero);
        for (; slot + Vector256<double>.Count <= end; slot += Vector256<double>.Count)
        {
            var extras =
                Vector256.Create(
                    Unsafe.Add(ref others, spokes[slot]),
                    Unsafe.Add(ref others, spokes[slot + 1]),
                    Unsafe.Add(ref others, spokes[slot + 2]),
                    Unsafe.Add(ref others, spokes[slot + 3])
                ) - Vector256.LoadUnsafe(ref costs[slot]);
            firstSlots = Vector256.ConditionalSelect(
                Vector256.LessThan(extras, leasts).AsInt64(),
                Vector256.Create((long)slot),
                firstSlots
            );
            leasts = Vector256.MinNative(extras, leasts);
        }

        var least = double.MinNative(double.MinNative(leasts[0], leasts[1]), double.MinNative(leasts[2], leasts[3]));
        var strand = int.TrailingZeroCount((int)Vector256.Equals(leasts, Vector256.Create(least)).ExtractMostSignificantBits());
        var found = (int)firstSlots[strand] + strand;
        for (; slot < end; slot++)
        {
            var extra = Unsafe.Add(ref others, spokes[slot]) - costs[slot];
            found ^= (found ^ slot) & -(extra < least ? 1 : 0);
            least = double.MinNative(extra, least);
        }

        (DetourCost(from, to), DetourSpoke(from, to)) = (least, least < double.PositiveInfinity ? spokes[found] : NoSpoke);
    }
}
