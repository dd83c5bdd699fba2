using GotEval.Contracts;
using GotEval.Input;
using GotEval.Input.Reading;
using GotEval.Running.Files;
using GotEval.Running.Scorecards;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scheduling;

/// <summary>The files of one occurrence of a schedule: its own, and under a look-back those of the days before it.</summary>
internal sealed class NightFiles(IBlobStore blobs, Schedule schedule, DateTimeOffset due)
{
    private readonly InboxFiles _inbox = new(blobs);

    /// <summary>
    /// The latest night that the scorecard has. An earlier one looks on to it, or it would undo what later files have revised.
    /// </summary>
    public DateTimeOffset? Latest { get; init; }

    /// <summary>The first day that the look-back reaches. Null when there is none, or no path has a date for it to change.</summary>
    public DateOnly? WholeFrom =>
        schedule.LookBack is { } span && schedule.Paths.Any(path => Fill(path, due) != path) ? NightLog.DateOf(due - span) : null;

    /// <summary>Whether some file is missing and may still come. The wait ends before the next occurrence is due.</summary>
    public async Task<bool> AreAwaitedAsync(DateTimeOffset now, CancellationToken cancellationToken)
    {
        if (!(now < due + schedule.WaitForFiles) || now + TimeSpan.FromMinutes(1) >= new Timetable(schedule).FirstAfter(due))
        {
            return false;
        }

        try
        {
            await FindOwnAsync(cancellationToken).ConfigureAwait(false);
            return false;
        }
        catch (BadInputException)
        {
            return true;
        }
    }

    /// <exception cref="BadInputException">One of the occurrence's own files is missing.</exception>
    public async Task<InputSet> FindAsync(CancellationToken cancellationToken)
    {
        var own = await FindOwnAsync(cancellationToken).ConfigureAwait(false);
        if (WholeFrom is null)
        {
            return own;
        }

        var all = own with
        {
            Forecasts = await WithEarlierAsync(schedule.Forecasts, own.Forecasts, cancellationToken).ConfigureAwait(false),
            Actuals = await WithEarlierAsync(schedule.Actuals, own.Actuals, cancellationToken).ConfigureAwait(false),
            Data = await WithEarlierAsync(schedule.Data, own.Data, cancellationToken).ConfigureAwait(false),
        };

        // A row that comes again in a later night's file is a revision. The reader takes files by name, so that must be their order.
        var hasEarlier =
            all.Forecasts.Count + all.Actuals.Count + all.Data.Count > own.Forecasts.Count + own.Actuals.Count + own.Data.Count;
        if (!hasEarlier || own.Options.Duplicates != DuplicateRule.Fail || !schedule.Paths.All(SortsByDate))
        {
            return all;
        }

        await Task.Run(() => RefuseOwnDuplicates(own, cancellationToken), cancellationToken).ConfigureAwait(false);
        return WithLastWinning(all);
    }

    private static string Fill(string path, DateTimeOffset time) => DatePlaceholders.Fill(path, time.DateTime);

    private static InputSet WithLastWinning(InputSet input) =>
        input with
        {
            Options = input.Options with { Duplicates = DuplicateRule.Last },
        };

    private async Task<InputSet> FindOwnAsync(CancellationToken cancellationToken) =>
        await _inbox.FindAsync(schedule, path => Fill(path, due), cancellationToken).ConfigureAwait(false) with
        {
            Options = schedule.InputOptions,
        };

    /// <summary>What a path stands for on each day and at each occurrence of the look-back, oldest first.</summary>
    private IEnumerable<string> PathsOf(string path)
    {
        var span = schedule.LookBack.GetValueOrDefault();
        var until = Latest > due ? Latest.Value : due;
        var days = Enumerable.Range(-span.Days, span.Days + 1 + (until.Date - due.Date).Days).Select(day => due.AddDays(day));
        return new Timetable(schedule)
            .Between(due - span - TimeSpan.FromSeconds(1), until)
            .Concat(days)
            .Order()
            .Select(time => Fill(path, time))
            .Distinct();
    }

    private bool SortsByDate(string path) => PathsOf(path).SequenceEqual(PathsOf(path).Order(StringComparer.Ordinal));

    private async Task<List<InputSource>> WithEarlierAsync(
        IReadOnlyList<string> paths,
        IReadOnlyList<InputSource> own,
        CancellationToken cancellationToken
    )
    {
        var found = own.ToList();
        foreach (var path in paths.SelectMany(PathsOf).Except(paths.Select(path => Fill(path, due))))
        {
            found.AddRange(await _inbox.FindAnyAsync(path, cancellationToken).ConfigureAwait(false));
        }

        return [.. found.DistinctBy(source => source.Name)];
    }

    /// <summary>
    /// Rows that repeat within one night's files are no revision. Any other fault is left to the reading of all the files.
    /// </summary>
    private void RefuseOwnDuplicates(InputSet own, CancellationToken cancellationToken)
    {
        if (FaultOf(own) is { } fault && FaultOf(WithLastWinning(own)) is null)
        {
            throw fault;
        }

        BadInputException? FaultOf(InputSet input)
        {
            try
            {
                using var read = InputReader.Read(input, schedule.Settings.CostScale, cancellationToken);
                _ = read.ReadInOrder().Count();
                return null;
            }
            catch (BadInputException error)
            {
                return error;
            }
        }
    }
}
