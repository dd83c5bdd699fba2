using GotEval.Contracts;
using GotEval.Input;
using GotEval.Running.Files;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scheduling;

/// <summary>Says which files one occurrence of a schedule waits for, and until when.</summary>
internal sealed class AwaitedFiles(IBlobStore blobs, Schedule schedule, DateTimeOffset due)
{
    /// <summary>A schedule looks once a minute, and must give up before the next occurrence takes this one's place.</summary>
    private static readonly TimeSpan LastLook = TimeSpan.FromMinutes(1);

    /// <returns>Null when no file is missing, or the wait is over.</returns>
    public async Task<FileWait?> FindAsync(DateTimeOffset now, CancellationToken cancellationToken)
    {
        if (schedule.WaitForFiles is not { } wait)
        {
            return null;
        }

        var timetable = new Timetable(schedule);
        var deadline = timetable.FirstAfter(due) - LastLook is { } latest && latest - due < wait ? latest : due + wait;
        if (now >= deadline)
        {
            return null;
        }

        var tables = schedule.Locales.SequenceEqual([InputSource.UsStates.Name]) ? schedule with { Locales = [] } : schedule;
        var missing = await tables
            .Paths.Select(path => DatePlaceholders.Fill(path, due.DateTime))
            .Distinct()
            .ToAsyncEnumerable()
            .Where(IsMissingAsync)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        return missing.Count > 0 ? new FileWait(due, timetable.InZone(deadline), missing) : null;
    }

    private async ValueTask<bool> IsMissingAsync(string path, CancellationToken cancellationToken)
    {
        try
        {
            return await new InboxFiles(blobs).FindAnyAsync(path, cancellationToken).ConfigureAwait(false) is [];
        }
        catch (BadInputException)
        {
            // What lies there cannot be used, and may yet be replaced.
            return true;
        }
    }
}
