using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input;
using GotEval.Running.Feeding;
using GotEval.Running.Files;
using GotEval.Running.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scheduling;

/// <summary>The files of one occurrence of a schedule: its own, and under a look-back those of the days before it.</summary>
internal sealed class NightFiles(IBlobStore blobs, Schedule schedule, DateTimeOffset due)
{
    private const int ListedAtOnce = 8;

    private readonly InboxFiles _inbox = new(blobs);
    private HashSet<string> _found = [];

    /// <summary>
    /// The latest night that the scorecard has. An earlier one looks on to it, for files that have changed since.
    /// </summary>
    public DateTimeOffset? Latest { get; init; }

    /// <summary>The first day that the look-back reaches. Paths with no date reach back to the beginning.</summary>
    public DateOnly WholeFrom =>
        schedule.Paths.Any(path => Fill(path, due) != path)
            ? NightLog.DateOf(due - schedule.LookBack.GetValueOrDefault())
            : DateOnly.MinValue;

    private (string Name, IReadOnlyList<string> Paths)[] Tables =>
        [("forecasts", schedule.Forecasts), ("actuals", schedule.Actuals), ("data", schedule.Data)];

    /// <summary>Each day and each occurrence of the look-back, oldest first.</summary>
    private List<DateTimeOffset> Times
    {
        get
        {
            var (span, until) = (schedule.LookBack.GetValueOrDefault(), Latest > due ? Latest.Value : due);
            var days = Enumerable.Range(-span.Days, span.Days + 1 + (until.Date - due.Date).Days).Select(day => due.AddDays(day));
            return field ??= [.. new Timetable(schedule).Between(due - span - TimeSpan.FromSeconds(1), until).Concat(days).Order()];
        }
    }

    /// <summary>The occurrence's own files, and the tables of locales and products.</summary>
    /// <exception cref="BadInputException">One is missing.</exception>
    public async Task<InputSet> FindOwnAsync(CancellationToken cancellationToken) =>
        await _inbox.FindAsync(schedule, path => Fill(path, due), cancellationToken).ConfigureAwait(false) with
        {
            Options = schedule.InputOptions,
        };

    /// <summary>The forecasts and actuals that the look-back names and the inbox has, the occurrence's own among them.</summary>
    public async Task<List<NightFile>> ListAsync(InputSet own, CancellationToken cancellationToken)
    {
        var named = (
            from table in Tables
            from path in table.Paths
            from time in Fill(path, due) == path ? [default] : Times
            select (table.Name, Path: Fill(path, time == default ? due : time), Night: time)
        ).DistinctBy(one => (one.Name, one.Path));
        var owned = own.Forecasts.Concat(own.Actuals).Concat(own.Data).Select(source => source.Name).ToHashSet();
        var found = await named
            .SelectAhead(
                ListedAtOnce,
                async one => (one, Sources: await _inbox.FindAnyAsync(one.Path, cancellationToken).ConfigureAwait(false)),
                cancellationToken
            )
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        _found = [.. found.Where(path => path.Sources.Count > 0).Select(path => path.one.Path)];
        return
        [
            .. found
                .SelectMany(
                    path => path.Sources,
                    (path, source) =>
                        new NightFile(path.one.Name, source, path.one.Night, path.one.Night != default && owned.Contains(source.Name))
                )
                .DistinctBy(file => file.Key),
        ];
    }

    /// <summary>A file that an earlier night read, if the inbox still has it.</summary>
    public async Task<NightFile?> FindAsync(IndexedFile known, CancellationToken cancellationToken) =>
        await _inbox.FindExactAsync(known.Name, cancellationToken).ConfigureAwait(false) is { } source
            ? new(known.Table, source, known.Night, IsOwn: false)
            : null;

    /// <summary>Whether this occurrence reads all the forecasts and actuals that another names.</summary>
    public bool Covers(DateTimeOffset other) =>
        Tables.SelectMany(table => table.Paths).All(path => Fill(path, other) == Fill(path, due) || _found.Contains(Fill(path, other)));

    private static string Fill(string path, DateTimeOffset time) => DatePlaceholders.Fill(path, time.DateTime);
}
