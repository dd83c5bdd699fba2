using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Reading;
using GotEval.Input.Exchange;
using GotEval.Input.Fields;
using GotEval.Input.Sorting;

namespace GotEval.Input.Merging;

/// <summary>The rows of a range of keys, gathered from every batch and handed over as demand, one product and period at a time.</summary>
internal sealed class Lot : IDisposable
{
    private readonly LotJob _job;
    private readonly RowBatch _batch;
    private readonly int[] _endOfPeriod;
    private readonly RepeatedRows _repeats;
    private readonly DemandBuilder _builder;
    private readonly LotTally _tally;
    private int _next;
    private int _period;

    public Lot(LotJob job, IBatchStore store, CancellationToken cancellation)
    {
        (_job, _repeats, _tally) = (job, new RepeatedRows(job), new LotTally(job));
        _builder = new DemandBuilder(job, _repeats);
        _batch = RowBatch.Rent(job.Parts.Sum(part => part.Rows));
        BlockReader.Read(job.Parts, store, _batch, cancellation);
        if (job.Rules.Unnamed.Length > 0 || job.Slices.Any(slice => slice.HasDecimalComma || slice.FirstPlace > 0))
        {
            ApplyWhatWasSettled();
        }

        _endOfPeriod = _batch.Sort(Array.ConvertAll(job.Slices, slice => slice.Period), job.Periods.Length);
    }

    /// <summary>Whether some rows so far are in conflict, so that the demand is of no use.</summary>
    public bool HasConflicts => _repeats.HasConflicts;

    public LotFindings Findings => _tally.Findings(_repeats.Findings);

    /// <summary>Adds the next product and period in stored order, if there is one.</summary>
    [MethodImpl(Hot.Loop)]
    public bool AddNextTo(DemandShard shard)
    {
        for (var rows = _batch.Rows; _next < rows.Length; )
        {
            while (_next == _endOfPeriod[_period])
            {
                _period++;
            }

            var (start, product, end) = (_next, rows[_next].Product, _endOfPeriod[_period]);
            while (++_next < end && rows[_next].Product == product) { }

            // The blocks at either end reach into other lots.
            var key = new ProductPeriodKey(new Period(_job.Periods[_period]), NameBytes.Read(_batch.NameAt(product)));
            if (!(_job.Keys.From?.CompareTo(key) > 0 || _job.Keys.Until?.CompareTo(key) <= 0))
            {
                _builder.Add(key, rows[start.._next], shard);
                _tally.AddLast(shard, _period);
                return true;
            }
        }

        return false;
    }

    public void Dispose() => _batch.Dispose();

    /// <summary>Gives the rows what their readers could not know.</summary>
    [MethodImpl(Hot.Loop)]
    private void ApplyWhatWasSettled()
    {
        var unnamed = _batch.AddName(shared: 0, NameBytes.Of(_job.Rules.Unnamed));
        foreach (ref var row in _batch.Rows)
        {
            var slice = _job.Slices[row.Slice];
            row.Product = _batch.NameAt(row.Product).IsEmpty ? unnamed : row.Product;
            row.Value = slice.HasDecimalComma ? NumberText.WithDecimalComma(row.Value, row.Form) : row.Value;
            row.Locale += (ushort)slice.FirstPlace;
        }
    }
}
