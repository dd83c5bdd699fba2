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
            var period in manifest.Periods.Where(period => _changed.Contains(period) || _entries.GetValueOrDefault(period)?.InForce > 0)
        )
        {
            foreach (
                var row in (await ReadAsync(period, cancellationToken).ConfigureAwait(false))
                    .Where(row => row.Ended is null)
                    .OrderBy(row => row.Row.Key.Cell)
            )
            {
                judged.Add(
                    (await demand.JudgeAsync(row.Row, laid.GetValueOrDefault(row.Row.Key), cancellationToken).ConfigureAwait(false), row)
                );
            }
        }

        return judged.ToLookup(one => one.Bearing, one => one.Row);
    }

    public async Task<List<Amendment>> ReadInForceAsync(IEnumerable<Period> periods, CancellationToken cancellationToken)
    {
        var rows = new List<Amendment>();
        foreach (var period in periods)
        {
            rows.AddRange(
                (await ReadAsync(period, cancellationToken).ConfigureAwait(false)).Where(row => row.Ended is null).Select(row => row.Row)
            );
        }

        return rows;
    }

    /// <summary>Adds corrections. One that repeats what already holds is not a new one.</summary>
    public async Task AddAsync(IEnumerable<Amendment> rows, RunId origin, Stamp made, string files, CancellationToken cancellationToken)
    {
        foreach (var row in rows)
        {
            var period = await ReadAsync(row.Key.Cell.Period, cancellationToken).ConfigureAwait(false);
            var before = _inForce.TryGetValue(row.Key, out var at) ? period[at] : null;
            if (before?.Row.Value.Equals(row.Value) != true)
            {
                End(before is null ? [] : [before], made);
                _inForce[row.Key] = period.Count;
                period.Add(new LedgerRow(row, before?.Row.Value ?? row.Source, origin, made, files));
                _changed.Add(row.Key.Cell.Period);
            }
        }
    }

    /// <summary>Ends rows that <see cref="JudgeAsync"/> gave.</summary>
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
            foreach (var (at, row) in rows.Index().Where(one => one.Item.Ended is null))
            {
                _inForce[row.Row.Key] = at;
            }
        }

        return rows;
    }
}
