using System.Collections.Concurrent;
using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Sources;

/// <summary>A scorecard's layers while they are being changed. It reads and writes only the periods that are touched.</summary>
internal sealed class SourceList(IBlobStore blobs, IReadOnlyList<SourceEntry> stored)
{
    private const int InFlight = 16;

    private readonly ScorecardStore _cards = new(blobs);
    private readonly ConcurrentDictionary<Period, SourceEntry> _entries = new(stored.ToDictionary(entry => entry.Period));
    private readonly ConcurrentDictionary<Period, Task<List<Layer>>> _read = [];
    private readonly Dictionary<Period, List<Layer>> _changed = [];

    public LayerShards Shards { get; } = new(blobs);

    public IEnumerable<Period> Periods => _entries.Keys.Union(_changed.Keys).OrderBy(period => period.Label, StringComparer.Ordinal);

    public SourceEntry? EntryOf(Period period) => _entries.GetValueOrDefault(period);

    public Task<List<Layer>> ReadAsync(Period period, CancellationToken cancellationToken)
    {
        return _changed.TryGetValue(period, out var layers) ? Task.FromResult(layers) : _read.GetOrAdd(period, _ => FetchAsync());

        // A damaged list is as one whose rows have all been pruned: its period takes only rows that replace all that it has.
        async Task<List<Layer>> FetchAsync()
        {
            try
            {
                return EntryOf(period) is { } entry ? await _cards.ReadLayersAsync(entry, cancellationToken).ConfigureAwait(false) : [];
            }
            catch (DamagedBlobException)
            {
                _entries.TryRemove(period, out _);
                return [];
            }
        }
    }

    /// <summary>Fetches several at once, for a caller that will then go through them one by one.</summary>
    public async Task ReadAheadAsync(IEnumerable<Period> periods, CancellationToken cancellationToken) =>
        await periods
            .SelectAhead(InFlight, period => ReadAsync(period, cancellationToken), cancellationToken)
            .CountAsync(cancellationToken)
            .ConfigureAwait(false);

    public void Set(Period period, List<Layer> layers) => _changed[period] = layers;

    public async Task<List<SourceEntry>> WriteAsync(RunId writer, CancellationToken cancellationToken)
    {
        var written = await _changed
            .Where(period => period.Value.Count > 0)
            .SelectAhead(
                InFlight,
                period =>
                    Task.Run(
                        () => _cards.WriteAsync(period.Key, period.Value, EntryOf(period.Key), writer, cancellationToken),
                        cancellationToken
                    ),
                cancellationToken
            )
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        return
        [
            .. _entries
                .Values.Where(entry => !_changed.ContainsKey(entry.Period))
                .Concat(written)
                .OrderBy(entry => entry.Period.Label, StringComparer.Ordinal),
        ];
    }
}
