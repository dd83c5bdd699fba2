using System.Numerics;
using System.Runtime.CompilerServices;

namespace GotEval.Solvers;

/// <summary>
/// The pass over every lane of a <see cref="ThinTable"/>. A lane's price is its cost less its hub's potential, and each spoke learns
/// its two lowest. Nothing here sums across a vector, so every answer is the same at any vector width.
/// </summary>
internal sealed class SpokePrices
{
    private Buffer<long> _bestHubs;
    private Buffer<double> _best;
    private Buffer<double> _second;

    /// <summary>The first hub that has a spoke's lowest price.</summary>
    public Buffer<long> BestHubs => _bestHubs;

    /// <summary>Each spoke's lowest price, which is infinite when all its lanes are forbidden.</summary>
    public Buffer<double> Best => _best;

    /// <summary>The lowest price among each spoke's other hubs.</summary>
    public Buffer<double> Second => _second;

    [MethodImpl(Hot.Loop)]
    public void Find(ThinTable table, Buffer<double> hubPotentials)
    {
        var (hubs, spokes) = (table.Hubs, table.Spokes);
        _bestHubs.Reserve(RowScan.Padded(spokes));
        _best.Reserve(RowScan.Padded(spokes));
        _second.Reserve(RowScan.Padded(spokes));
        var (bestHubs, bests, seconds, starts) = (_bestHubs, _best, _second, table.Starts);
        ref var costs = ref table.Values[0];
        for (var spoke = 0; spoke < spokes; spoke += Vector<double>.Count)
        {
            var (best, second) = (new Vector<double>(double.PositiveInfinity), new Vector<double>(double.PositiveInfinity));
            var bestHub = Vector<long>.Zero;
            for (var hub = 0; hub < hubs; hub++)
            {
                var price = Vector.LoadUnsafe(ref costs, (nuint)(starts[hub] + spoke)) - new Vector<double>(hubPotentials[hub]);
                bestHub = Vector.ConditionalSelect(Vector.LessThan(price, best), new Vector<long>(hub), bestHub);
                second = Vector.MinNative(Vector.MaxNative(price, best), second);
                best = Vector.MinNative(price, best);
            }

            bestHub.StoreUnsafe(ref bestHubs[spoke]);
            best.StoreUnsafe(ref bests[spoke]);
            second.StoreUnsafe(ref seconds[spoke]);
        }
    }
}
