using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>A scorecard's corrections while they are being changed. It reads and writes only the periods that are touched.</summary>
internal sealed class Ledger(IBlobStore blobs, IReadOnlyList<LedgerEntry> stored)
{
    private readonly ScorecardStore _cards = new(blobs);
    private readonly Dictionary<Period, LedgerEntry> _entries = stored.ToDictionary(entry => entry.Period);
    private readonly Dictionary<Period, List<LedgerRow>> _rows = [];
    private readonly Dictionary<RowKey, int> _inForce = [];
    private readonly HashSet<Period> _changed = [];

    /// <summary>The corrections that hold, by what each means for a run.</summary>
    public async Task<ILookup<Bearing, LedgerRow>> JudgeAsync(
        RunManifest manifest,
        IReadOnlyList<Amendment> applied,
        CancellationToken cancellationToken
    )
    {
        var (demand, laid) = (new RunDemand(new ShardStore(blobs), manifest), applied.ToDictionary(row => row.Key));
        var judged = new List<(Bearing Bearing, LedgerRow Row)>();
        foreach (
            var row in (await ReadInForceAsync(manifest.Periods, cancellationToken).ConfigureAwait(false)).OrderBy(row => row.Row.Key.Cell)
        )
        {
            judged.Add(
                (await demand.JudgeAsync(row.Row, laid.GetValueOrDefault(row.Row.Key), cancellationToken).ConfigureAwait(false), row)
            );
        }

        return judged.ToLookup(one => one.Bearing, one => one.Row);
    }

    public async Task<List<LedgerRow>> ReadInForceAsync(IEnumerable<Period> periods, CancellationToken cancellationToken)
    {
        var rows = new List<LedgerRow>();
        foreach (var period in periods.Where(period => _changed.Contains(period) || _entries.GetValueOrDefault(period)?.InForce > 0))
        {
            rows.AddRange((await ReadAsync(period, cancellationToken).ConfigureAwait(false)).Where(row => row.Ended is null));
        }

        return rows;
    }

    /// <summary>Ends a correction's rows, and brings back those that they replaced.</summary>
    /// <param name="correction">The run that made them.</param>
    /// <param name="withdrawn">The corrections that were undone before, which stay so.</param>
    /// <param name="ended">The run that undoes it, and when.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <returns>Its rows that still held. Null if it made none.</returns>
    public async Task<List<RowKey>?> WithdrawAsync(
        RunId correction,
        IReadOnlyList<RunId> withdrawn,
        Stamp ended,
        CancellationToken cancellationToken
    )
    {
        List<RowKey>? keys = null;
        foreach (var period in _entries.Keys.Union(_changed).ToList())
        {
            var rows = await ReadAsync(period, cancellationToken).ConfigureAwait(false);
            var replaced = rows.Index()
                .Where(one => one.Item.Ended is not null)
                .ToLookup(one => (one.Item.Row.Key, one.Item.Ended!.Value.Run), one => one.Index);
            foreach (var row in rows.FindAll(row => row.Made.Run == correction))
            {
                keys ??= [];
                if (row.Ended is not null)
                {
                    continue;
                }

                End([row], ended);
                keys.Add(row.Row.Key);
                var at = replaced[(row.Row.Key, correction)].FirstOrDefault(-1);
                while (at >= 0 && withdrawn.Contains(rows[at].Made.Run))
                {
                    at = replaced[(row.Row.Key, rows[at].Made.Run)].FirstOrDefault(-1);
                }

                // Where the source's row was gone when it was replaced, it corrected something else.
                if (at >= 0 && rows[at].Row.Source.Equals(row.Row.Source))
                {
                    (rows[at], _inForce[row.Row.Key]) = (rows[at] with { Ended = null }, at);
                }
            }
        }

        return keys;
    }

    /// <summary>Removes a period's corrections of one model, or all of them.</summary>
    public async Task ForgetAsync(Period period, string? model, CancellationToken cancellationToken)
    {
        var rows = await ReadAsync(period, cancellationToken).ConfigureAwait(false);
        if (rows.FindAll(row => model is null || row.Row.Key.Series?.Model == model) is { Count: > 0 } gone)
        {
            gone.ForEach(row => _inForce.Remove(row.Row.Key));
            Index(_rows[period] = [.. rows.Except(gone)]);
            _changed.Add(period);
        }
    }

    /// <summary>Adds corrections. One that repeats what already holds is not a new one.</summary>
    public async Task AddAsync(IEnumerable<Amendment> rows, RunId origin, Stamp made, string files, CancellationToken cancellationToken)
    {
        foreach (var row in rows)
        {
            var period = await ReadAsync(row.Key.Cell.Period, cancellationToken).ConfigureAwait(false);
            var before = _inForce.TryGetValue(row.Key, out var at) ? period[at] : null;
            var holds = before?.Row.Source.Equals(row.Source) == true;
            if (!(holds && before!.Row.Value.Equals(row.Value)))
            {
                End(before is null ? [] : [before], made);
                _inForce[row.Key] = period.Count;
                period.Add(new LedgerRow(row, holds ? before!.Row.Value : row.Source, origin, made, files));
                _changed.Add(row.Key.Cell.Period);
            }
        }
    }

    /// <summary>Ends rows that are in force.</summary>
    public void End(IEnumerable<LedgerRow> rows, Stamp ended)
    {
        foreach (var row in rows)
        {
            Replace(row with { Ended = ended });
            _inForce.Remove(row.Row.Key);
        }
    }

    /// <summary>Once the source has rows beside some corrections, those no longer make a whole forecast or whole actuals.</summary>
    public void NoteSource(IEnumerable<Amendment> applied)
    {
        foreach (var row in applied.Where(row => !row.StandsAlone))
        {
            if (_inForce.TryGetValue(row.Key, out var at) && _rows[row.Key.Cell.Period][at] is { Row.StandsAlone: true } alone)
            {
                Replace(alone with { Row = alone.Row with { StandsAlone = false } });
            }
        }
    }

    public async Task<List<LedgerEntry>> WriteAsync(RunId writer, CancellationToken cancellationToken)
    {
        foreach (var period in _changed)
        {
            var rows = _rows[period];
            _entries[period] = new(
                period,
                await _cards.WriteAsync(rows, writer, cancellationToken).ConfigureAwait(false),
                rows.Count(row => row.Ended is null)
            );
        }

        _changed.Where(period => _rows[period].Count == 0).ToList().ForEach(period => _entries.Remove(period));
        _changed.Clear();
        return [.. _entries.Values.OrderBy(entry => entry.Period, Period.Order)];
    }

    private void Replace(LedgerRow row)
    {
        _rows[row.Row.Key.Cell.Period][_inForce[row.Row.Key]] = row;
        _changed.Add(row.Row.Key.Cell.Period);
    }

    private async ValueTask<List<LedgerRow>> ReadAsync(Period period, CancellationToken cancellationToken)
    {
        if (!_rows.TryGetValue(period, out var rows))
        {
            _rows[period] = rows = _entries.TryGetValue(period, out var entry)
                ? [.. await _cards.ReadLedgerAsync(entry.Blob, cancellationToken).ConfigureAwait(false)]
                : [];
            Index(rows);
        }

        return rows;
    }

    private void Index(List<LedgerRow> rows)
    {
        foreach (var (at, row) in rows.Index().Where(one => one.Item.Ended is null))
        {
            _inForce[row.Row.Key] = at;
        }
    }
}
