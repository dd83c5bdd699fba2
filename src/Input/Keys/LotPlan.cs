using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Input.Demand;
using GotEval.Input.Exchange;
using GotEval.Input.Tables;

namespace GotEval.Input.Keys;

/// <summary>Cuts the keys into lots of about equal rows, and tells each which blocks to fetch. The blocks' indexes are its sample.</summary>
internal sealed class LotPlan
{
    private readonly DemandKeys _keys;
    private readonly List<PlacedStrand> _strands = [];
    private readonly Dictionary<FileReading, int> _files = [];

    /// <summary>The first key of each lot but the first.</summary>
    private readonly List<Key> _starts = [];

    private LotPlan(IReadOnlyList<DemandTable> tables, DemandKeys keys)
    {
        _keys = keys;
        var first = 0;
        foreach (var table in tables)
        {
            _strands.AddRange(table.Rows.Batches.SelectMany(batch => batch.Strands, (batch, strand) => Place(batch, strand, first)));
            first += table.Slices.Count;
        }

        foreach (var keyed in keys.Keyed)
        {
            _files.TryAdd(keyed.Slice.File, keyed.Index);
        }
    }

    public static IReadOnlyList<LotJob> Of(IReadOnlyList<DemandTable> tables, DemandKeys keys, MergeRules rules, int lotRows)
    {
        var plan = new LotPlan(tables, keys);
        plan.ChooseStarts(lotRows);
        return keys.Periods.Length == 0 ? [] : [.. plan.Deal().Select((stretches, lot) => plan.JobOf(lot, stretches, rules))];
    }

    /// <summary>One spelling can mean two periods, as <c>3/4/2025</c> does in an American and a British file.</summary>
    private PlacedStrand Place(BatchIndex batch, Strand strand, int firstSlice)
    {
        var slices = Array.ConvertAll(strand.Slices, slice => slice + firstSlice);
        var periods = slices.Where(slice => !_keys.Keyed[slice].IsLeftOut).Select(slice => _keys.PeriodOfSlice[slice]).Distinct();
        return new PlacedStrand(batch, strand.Blocks, slices, [.. periods]);
    }

    private Key KeyOf(int period, string product) => new(period, product.Length > 0 ? product : _keys.Unnamed);

    private void ChooseStarts(int lotRows)
    {
        var blocks = (
            from strand in _strands
            from period in strand.Periods
            from block in strand.Blocks
            select (Key: KeyOf(period, block.First), block.Rows)
        ).ToList();
        blocks.Sort((a, b) => a.Key.CompareTo(b.Key));
        var total = blocks.Sum(block => (double)block.Rows);
        var (even, rows) = (total / Math.Ceiling(total / lotRows), 0L);
        for (var i = 0; i < blocks.Count; rows += blocks[i++].Rows)
        {
            if (rows >= even && blocks[i].Key != blocks[i - 1].Key)
            {
                _starts.Add(blocks[i].Key);
                rows = 0;
            }
        }
    }

    private int LotOf(Key key) => _starts.BinarySearch(key) is var found and >= 0 ? found + 1 : ~_starts.BinarySearch(key);

    /// <summary>For each lot, the blocks of each strand that may hold its keys.</summary>
    private List<Stretch>[] Deal()
    {
        var lots = Enumerable.Range(0, _starts.Count + 1).Select(_ => new List<Stretch>()).ToArray();
        foreach (var strand in _strands)
        {
            foreach (var (period, at) in strand.Periods.SelectMany(_ => Enumerable.Range(0, strand.Blocks.Length), ValueTuple.Create))
            {
                var last = LotOf(KeyOf(period, strand.Blocks[at].Last));
                for (var lot = LotOf(KeyOf(period, strand.Blocks[at].First)); lot <= last; lot++)
                {
                    if (lots[lot] is not [.., var stretch] || stretch.Strand != strand)
                    {
                        lots[lot].Add(stretch = new Stretch(strand, at, at));
                    }

                    lots[lot][^1] = stretch with { First = Math.Min(stretch.First, at), Last = Math.Max(stretch.Last, at) };
                }
            }
        }

        return lots;
    }

    private LotJob JobOf(int lot, List<Stretch> stretches, MergeRules rules)
    {
        Key? from = lot > 0 ? _starts[lot - 1] : null,
            until = lot < _starts.Count ? _starts[lot] : null;
        var (firstPeriod, lastPeriod) = (from?.Period ?? 0, until?.Period ?? _keys.Periods.Length - 1);
        int[] slices =
        [
            .. stretches
                .SelectMany(stretch => stretch.Strand.Slices)
                .Where(slice => !_keys.Keyed[slice].IsLeftOut)
                .Where(slice => _keys.PeriodOfSlice[slice] >= firstPeriod && _keys.PeriodOfSlice[slice] <= lastPeriod)
                .Distinct()
                .Order(),
        ];
        return new LotJob(
            lot,
            new KeyRange(Named(from), Named(until)),
            [.. stretches.Select(PartOf)],
            Array.ConvertAll(slices, slice => RuleOf(_keys.Keyed[slice], firstPeriod, rules.Locales)),
            _keys.Periods[firstPeriod..(lastPeriod + 1)],
            rules
        );

        LotPart PartOf(Stretch stretch) =>
            RowLog.PartOf(
                stretch.Strand.Batch,
                new ArraySegment<BatchBlock>(stretch.Strand.Blocks, stretch.First, stretch.Last + 1 - stretch.First),
                Array.ConvertAll(stretch.Strand.Slices, slice => Math.Max(Array.BinarySearch(slices, slice), -1))
            );
    }

    private ProductPeriodKey? Named(Key? key) => key is var (period, product) ? new(new Period(_keys.Periods[period]), product) : null;

    private SliceRule RuleOf(KeyedSlice keyed, int firstPeriod, int locales) =>
        new(
            keyed.Index,
            _files[keyed.Slice.File],
            _keys.PeriodOfSlice[keyed.Index] - firstPeriod,
            _keys.VectorOfSlice[keyed.Index],
            keyed.Step * locales,
            keyed.Part,
            (int)keyed.Slice.Kind,
            keyed.Slice.Variant,
            keyed.Slice.Published,
            keyed.Slice.CutoffLabel,
            keyed.LeastParts,
            keyed.Slice.Values.Numbers.HasDecimalComma
        );

    private readonly record struct Key(int Period, string Product) : IComparable<Key>
    {
        public int CompareTo(Key other) => Period != other.Period ? Period - other.Period : string.CompareOrdinal(Product, other.Product);
    }

    /// <summary>A strand, with its slices numbered among all tables', and the periods that they turned out to have.</summary>
    private sealed class PlacedStrand(BatchIndex batch, BatchBlock[] blocks, int[] slices, int[] periods)
    {
        public BatchIndex Batch => batch;

        public BatchBlock[] Blocks => blocks;

        public int[] Slices => slices;

        public int[] Periods => periods;
    }

    private readonly record struct Stretch(PlacedStrand Strand, int First, int Last);
}
