using System.Runtime.CompilerServices;
using GotEval.Contracts.Reading;
using GotEval.Input.Fields;
using GotEval.Input.Sorting;

namespace GotEval.Input.Exchange;

/// <summary>The rows of one table, which go to a store as sorted batches, and the index of those batches.</summary>
/// <remarks>
/// What a period's spelling means is known only when every file has been read, since the last date may decide how all are spelled.
/// So a batch keeps each spelling's rows apart, as a strand.
/// </remarks>
internal sealed class RowLog(string name, IBatchStore store, ReadSizes sizes, CancellationToken cancellation) : IDisposable
{
    /// <summary>Bounds a batch's memory when names are long.</summary>
    private const int NameBytesOfARow = 40;

    private readonly List<BatchIndex> _batches = [];
    private readonly List<string> _periodOfSlice = [];
    private RowBatch? _batch;
    private ProductSet? _products;

    /// <summary>All batches, once <see cref="Flush"/> has ended the adding.</summary>
    public IReadOnlyList<BatchIndex> Batches => _batches;

    /// <summary>Numbers the next slice, whose period is spelled so.</summary>
    public void AddSlice(string period) => _periodOfSlice.Add(period);

    /// <summary>The batch that the next few rows go to.</summary>
    [MethodImpl(Hot.Inline)]
    public RowBatch Room() =>
        _batch is { } batch && batch.Count < sizes.BatchRows + (sizes.BatchRows / 8) && batch.NameLength / NameBytesOfARow < sizes.BatchRows
            ? batch
            : NextBatch();

    /// <summary>Takes over a batch that a silo has stored.</summary>
    public void Adopt(BatchIndex batch)
    {
        Flush();
        _batches.Add(batch);
    }

    /// <summary>Whether any row so far has this product. The first call reads them all.</summary>
    public bool HasProduct(string product)
    {
        _products ??= new();
        Visit(_products.Add, from: _products.Batches);
        _products.Batches = _batches.Count;
        if (_batch is not null)
        {
            _products.Add(_batch, from: _products.Rows);
            _products.Rows = _batch.Count;
        }

        return _products.Names.Contains(FieldText.Compose(product));
    }

    /// <summary>The products of all batches, as they are written.</summary>
    public HashSet<string> Products()
    {
        var blocks = _batches.SelectMany(batch => batch.Strands).SelectMany(strand => strand.Blocks).ToList();
        if (blocks.TrueForAll(block => block.First == block.Last))
        {
            return [.. blocks.Select(block => block.First)];
        }

        var products = new ProductSet();
        Visit(products.Add);
        return products.Names;
    }

    /// <summary>Reads the stored batches back, one at a time.</summary>
    public void Visit(Action<RowBatch> visit, int from = 0)
    {
        foreach (var index in _batches.Skip(from))
        {
            using var batch = RowBatch.Rent(sizes.BatchRows);
            BlockReader.Read([.. index.Strands.Select(strand => PartOf(index, strand.Blocks, strand.Slices))], store, batch, cancellation);
            visit(batch);
        }
    }

    /// <summary>Consecutive blocks of a batch.</summary>
    public static LotPart PartOf(BatchIndex batch, ArraySegment<BatchBlock> blocks, int[] slices) =>
        new(batch.Blob, blocks[0].Offset, blocks.Sum(block => block.Length), blocks.Sum(block => block.Rows), batch.LinesBefore, slices);

    /// <summary>Sorts and stores the rows that wait.</summary>
    public void Flush()
    {
        using var batch = _batch;
        _batch = null;
        if (batch is not { Count: > 0 })
        {
            return;
        }

        var strands = SlicesIn(batch.Rows)
            .GroupBy(slice => _periodOfSlice[slice])
            .OrderBy(same => same.Key, StringComparer.Ordinal)
            .ToList();
        var (strandOfSlice, placeOfSlice) = (new int[_periodOfSlice.Count], new int[_periodOfSlice.Count]);
        foreach (var (strand, slices) in strands.Index())
        {
            foreach (var (place, slice) in slices.Index())
            {
                (strandOfSlice[slice], placeOfSlice[slice]) = (strand, place);
            }
        }

        var ends = batch.Sort(strandOfSlice, strands.Count);
        using var writer = new BlockWriter(sizes.BlockRows);
        writer.Begin(batch);
        var index = new BatchIndex(
            $"{name}-{_batches.Count}",
            [
                .. strands.Select(
                    (slices, i) =>
                        new Strand([.. slices], writer.Write(batch, batch.Rows[(i > 0 ? ends[i - 1] : 0)..ends[i]], placeOfSlice))
                ),
            ]
        );
        store.WriteAsync(index.Blob, writer.Written, cancellation).GetAwaiter().GetResult();
        _batches.Add(index);
        _products?.Rows = 0;
    }

    public void Dispose()
    {
        _batch?.Dispose();
        _batch = null;
    }

    private RowBatch NextBatch()
    {
        Flush();
        return _batch = RowBatch.Rent(sizes.BatchRows);
    }

    [MethodImpl(Hot.Loop)]
    private List<int> SlicesIn(ReadOnlySpan<DemandRow> rows)
    {
        var isUsed = new bool[_periodOfSlice.Count];
        foreach (ref readonly var row in rows)
        {
            isUsed[row.Slice] = true;
        }

        return [.. Enumerable.Range(0, isUsed.Length).Where(slice => isUsed[slice])];
    }

    /// <summary>The products of so many stored batches, and so many rows of the one that waits.</summary>
    private sealed class ProductSet
    {
        public HashSet<string> Names { get; } = [];

        public int Batches { get; set; }

        public int Rows { get; set; }

        public void Add(RowBatch batch) => Add(batch, 0);

        public void Add(RowBatch batch, int from)
        {
            var last = -1;
            foreach (ref readonly var row in batch.Rows[from..])
            {
                if (row.Product != last)
                {
                    Names.Add(NameBytes.Read(batch.NameAt(last = row.Product)));
                }
            }
        }
    }
}
