using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;
using GotEval.Storage;

namespace GotEval.Running.Sources;

/// <summary>Makes a layer of each period of some stored input. It reads the input once, to hash each side.</summary>
/// <remarks>A hash is a sum over rows that names locales by id, so neither the cut into shards nor a new locale changes it.</remarks>
internal sealed class LayerMaker(LayerShards shards)
{
    /// <summary>Runs of different nights share most shards.</summary>
    private readonly System.Collections.Concurrent.ConcurrentDictionary<
        (string, string, string?),
        Task<List<(Period, LayerSide)>>
    > _hashed = [];

    /// <exception cref="DamagedBlobException">Some of the input is missing or damaged.</exception>
    public async Task<List<Layer>> MakeAsync(RunId arrival, RunManifest manifest, string? amendments, CancellationToken cancellationToken)
    {
        var geography = await shards.FindGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false)
            ?? throw DamagedBlobException.Missing(manifest.Costs);
        var locales = geography.Locales.Count;
        ulong[] places =
        [
            .. Enumerable
                .Range(0, geography.Places)
                .Select(place => HashOf(geography.Locales[place % locales].Id) + (ulong)(place / locales)),
        ];
        var parts = await manifest
            .Shards.SelectAhead(
                Environment.ProcessorCount + 1,
                shard => _hashed.GetOrAdd((shard.Input, manifest.Costs, amendments), _ => HashAsync(shard.Input)),
                cancellationToken
            )
            .SelectMany(sides => sides)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        return
        [
            .. parts
                .GroupBy(part => part.Item1, part => part.Item2)
                .Select(period => new Layer(
                    arrival,
                    manifest.Costs,
                    period.Key,
                    [
                        .. manifest
                            .ShardsOf(period.Key)
                            .Select(index => manifest.Shards[index] with { Donors = [], SolveAgain = null, UnsoldIn = null }),
                    ],
                    [
                        .. period
                            .GroupBy(side => side.Series, (_, sides) => sides.Aggregate(Add))
                            .OrderBy(side => side.Series ?? new("", ""), Series.Order),
                    ]
                )
                {
                    Amendments = amendments,
                }),
        ];

        async Task<List<(Period, LayerSide)>> HashAsync(string input)
        {
            var shard = await shards.FindAsync(input, manifest.Costs, amendments, cancellationToken).ConfigureAwait(false)
                ?? throw DamagedBlobException.Missing(input);
            return await Task.Run(() => SidesOf(shard, places), cancellationToken).ConfigureAwait(false);
        }
    }

    private static LayerSide Add(LayerSide a, LayerSide b) => new(a.Series, a.Rows + b.Rows, a.Products + b.Products, a.Total + b.Total);

    private static ulong HashOf(string text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()));

    /// <summary>The last step of SplitMix64.</summary>
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    }

    private static List<(Period, LayerSide)> SidesOf(DemandShard shard, ulong[] places)
    {
        var sums = new Dictionary<(Period Period, Series? Series), (ulong Rows, ulong Products, double Total)>();
        foreach (var group in shard.Groups)
        {
            var product = HashOf(group.Key.Product);
            if (group.Actuals is { } actuals)
            {
                Count(null, shard[actuals]);
            }

            foreach (var cell in shard.Cells.Slice(group.FirstCell, group.Cells))
            {
                Count(cell.Series, shard[cell.Forecast]);
            }

            void Count(Series? side, DemandRows rows)
            {
                var (hash, total) = HashOf(rows, places);
                ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, (group.Key.Period, side), out _);
                sum = (sum.Rows + Mix(hash + product), sum.Products + product, sum.Total + total);
            }
        }

        return
        [
            .. sums.Select(one => (one.Key.Period, new LayerSide(one.Key.Series, one.Value.Rows, one.Value.Products, one.Value.Total))),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ulong Hash, double Total) HashOf(DemandRows rows, ulong[] places)
    {
        var (hash, total) = (0UL, 0.0);
        for (var row = 0; row < rows.Count; row++)
        {
            var value = rows.Values[row];
            hash += Mix(places[rows.Locales[row]] ^ Mix(BitConverter.DoubleToUInt64Bits(double.IsNaN(value) ? double.NaN : value)));
            total += value > 0 ? value : 0;
        }

        return (hash, total);
    }
}
