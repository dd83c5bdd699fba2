using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Sorting;

/// <summary>The rows of one table, in batches that go to a temporary file once the budget is spent.</summary>
/// <remarks>
/// The order of keys is known only when every file has been read, since the last date may decide how all are spelled.
/// So batches are kept as they come, each is sorted in place afterwards, and <see cref="RowMerge"/> reads them as one.
/// </remarks>
internal sealed class RowLog(SortBudget budget) : IDisposable
{
    private readonly List<ArraySegment<DemandRow>> _kept = [];
    private DemandRow[] _batch = new DemandRow[Math.Min(1 << 10, budget.BatchRows)];
    private int _count;
    private FileStream? _file;
    private int _spilled;

    private long BatchBytes => (long)budget.BatchRows * Unsafe.SizeOf<DemandRow>();

    /// <summary>Room for one more row, every field of which the caller must set.</summary>
    [MethodImpl(Hot.Inline)]
    public ref DemandRow Append()
    {
        if (_count == _batch.Length)
        {
            MakeRoom();
        }

        return ref _batch[_count++];
    }

    /// <summary>Shows each batch as it was added. Call it before <see cref="Sort"/>.</summary>
    public void Visit(Action<ReadOnlySpan<DemandRow>> visit)
    {
        _kept.ForEach(batch => visit(batch));
        var rows = _spilled == 0 ? [] : LargeArray.Allocate<DemandRow>(budget.BatchRows);
        for (var i = 0; i < _spilled; i++)
        {
            RowCursor.ReadExactly(_file!, rows, i * BatchBytes);
            visit(rows);
        }

        visit(_batch.AsSpan(0, _count));
    }

    /// <summary>Ends the adding, and sorts each batch by product and period.</summary>
    public void Sort(Action<Span<DemandRow>> renumber, RowOrder order, CancellationToken cancellation)
    {
        _kept.Add(new(_batch, 0, _count));
        _batch = [];
        var sorter = new BatchSorter(order);
        foreach (var batch in _kept)
        {
            cancellation.ThrowIfCancellationRequested();
            renumber(batch);
            sorter.Sort(batch);
        }

        var rows = _spilled == 0 ? [] : LargeArray.Allocate<DemandRow>(budget.BatchRows);
        for (var i = 0; i < _spilled; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            RowCursor.ReadExactly(_file!, rows, i * BatchBytes);
            renumber(rows);
            sorter.Sort(rows);
            Write(rows, i);
        }
    }

    /// <summary>A cursor at the start of each sorted batch.</summary>
    public IEnumerable<RowCursor> Cursors() =>
        _kept
            .Select(batch => new RowCursor(batch))
            .Concat(Enumerable.Range(0, _spilled).Select(i => new RowCursor(_file!, i * BatchBytes, budget.BatchRows)));

    public void Dispose()
    {
        _file?.Dispose();
        _kept.Clear();
    }

    private void MakeRoom()
    {
        if (_batch.Length < budget.BatchRows)
        {
            var larger = LargeArray.Allocate<DemandRow>(Math.Min(_batch.Length * 8, budget.BatchRows));
            _batch.CopyTo(larger, 0);
            _batch = larger;
            return;
        }

        if (_kept.Count < budget.BatchesInMemory)
        {
            _kept.Add(_batch);
            _batch = LargeArray.Allocate<DemandRow>(budget.BatchRows);
        }
        else
        {
            Write(_batch, _spilled++);
        }

        _count = 0;
    }

    private void Write(ReadOnlySpan<DemandRow> rows, int batch)
    {
        try
        {
            _file ??= TemporaryFile.Create();
            RandomAccess.Write(_file.SafeFileHandle, MemoryMarshal.AsBytes(rows), batch * BatchBytes);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Large input is sorted in {Path.GetTempPath()}, which failed: "
                    + $"{e.Message} Make room there, or point TMPDIR (TMP on Windows) at another folder.",
                e
            );
        }
    }
}
