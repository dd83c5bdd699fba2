using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Periods;
using GotEval.Scoring;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>A scorecard's periods in order of time, with their aggregates. It is the past against which a period is judged.</summary>
internal sealed class PeriodHistory(IBlobStore blobs, StoredScorecard card)
{
    private const int ReadAhead = 8;

    private readonly Dictionary<string, Task<IReadOnlyList<Aggregate>>> _aggregates = [];

    public StoredScorecard Card => card;

    public List<PeriodEntry> InTime { get; } = [.. card.Periods.OrderBy(entry => entry.Period, Period.Order)];

    /// <summary>The periods before one that are on its scale, and which day of the week, or hour of the day, each is.</summary>
    public (List<PeriodEntry> Past, Func<Period, int> DayOf) PastOf(PeriodEntry entry)
    {
        var basis = card.BasisOf(entry);
        var past = InTime
            .TakeWhile(one => one.Period != entry.Period)
            .TakeLast(Usual.Memory)
            .Where(one => ScoreBases.ShareScale(card.BasisOf(one), basis))
            .ToList();
        var starts = past.Append(entry).ToDictionary(one => one.Period, one => PeriodBounds.SpanOf(one.Period, card.InputOptions)?.Start);
        var step = starts.Values.Zip(starts.Values.Skip(1), (earlier, later) => later - earlier).Min();
        return (past, period => (starts[period], step?.TotalDays) switch
            {
                ({ } start, < 1) => start.Hour,
                ({ } start, < 7) => (int)start.DayOfWeek,
                _ => 0,
            });
    }

    public ValueTask<List<Aggregate>> ReadAsync(List<PeriodEntry> entries, CancellationToken cancellationToken) =>
        entries
            .SelectAhead(ReadAhead, entry => ReadAsync(entry, cancellationToken), cancellationToken)
            .SelectMany(rows => rows)
            .ToListAsync(cancellationToken);

    public Task<IReadOnlyList<Aggregate>> ReadAsync(PeriodEntry entry, CancellationToken cancellationToken)
    {
        return _aggregates.TryGetValue(entry.Sheet, out var known) ? known : _aggregates[entry.Sheet] = FetchAsync();

        // A damaged period of the past is only one night fewer to go by.
        async Task<IReadOnlyList<Aggregate>> FetchAsync()
        {
            try
            {
                return (await new ScorecardStore(blobs).ReadSheetAsync(entry.Sheet, cancellationToken).ConfigureAwait(false)).Aggregates;
            }
            catch (DamagedBlobException)
            {
                return [];
            }
        }
    }

    /// <summary>Whether a change left some figure of its period other than it was.</summary>
    public async Task<bool> HasMovedAsync(PeriodChange change, CancellationToken cancellationToken) =>
        change is not { Before: { } before, After: { } after }
        || (
            before.Sheet != after.Sheet
            && !(await ReadAsync(before, cancellationToken).ConfigureAwait(false)).SequenceEqual(
                await ReadAsync(after, cancellationToken).ConfigureAwait(false)
            )
        );
}
