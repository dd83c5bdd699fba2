using GotEval.Contracts;
using GotEval.Storage.Blobs;
using GotEval.Storage.Formats;

namespace GotEval.Storage;

/// <summary>One blob per schedule, changed under its ETag. It is the whole truth: grains and reminders only prompt a look at it.</summary>
internal sealed class ScheduleStore(IBlobStore blobs)
{
    private readonly GuardedRecords<StoredSchedule> _records = new(blobs, new JsonFormat<StoredSchedule>("schedule", 2));

    /// <summary>What names a schedule's blob and its grain.</summary>
    public static string KeyOf(string name) => BlobName.Escape(name);

    /// <summary>Each schedule's key, and when its blob was last written.</summary>
    public IAsyncEnumerable<(string Key, DateTimeOffset Modified)> ListAsync(CancellationToken cancellationToken) =>
        blobs.ListAsync(Layout.Schedules, cancellationToken).Select(entry => (entry.Name[Layout.Schedules.Length..], entry.Modified));

    public Task<StoredSchedule?> FindAsync(string key, CancellationToken cancellationToken) =>
        _records.FindAsync(Layout.Schedules + key, cancellationToken);

    /// <summary>Applies a change once, as <see cref="GuardedRecords{T}.UpdateAsync"/> does.</summary>
    public Task<StoredSchedule?> UpdateAsync(
        string key,
        Func<StoredSchedule?, Task<StoredSchedule?>> change,
        CancellationToken cancellationToken
    ) => _records.UpdateAsync(Layout.Schedules + key, change, cancellationToken);

    /// <returns>Whether there was such a schedule. A damaged one can be removed too.</returns>
    public async Task<bool> RemoveAsync(string key, CancellationToken cancellationToken)
    {
        var exists = await blobs.ReadAsync(Layout.Schedules + key, cancellationToken).ConfigureAwait(false) is not null;
        await blobs.DeleteAsync(Layout.Schedules + key, cancellationToken).ConfigureAwait(false);
        return exists;
    }
}

/// <param name="Schedule">What the user set.</param>
/// <param name="HandledUntil">No occurrence up to this time is still to be taken up.</param>
internal sealed record StoredSchedule(Schedule Schedule, DateTimeOffset HandledUntil)
{
    /// <summary>An occurrence that was taken up, and whose run is not yet known to exist.</summary>
    public Occurrence? Starting { get; init; }

    public RunId? LastRun { get; init; }
}

/// <summary>One firing of a schedule.</summary>
/// <param name="Time">When it was due, in the schedule's zone. It fills the placeholders.</param>
/// <param name="Key">Every attempt submits under this key, so that they make one run between them.</param>
/// <param name="Faults">How many attempts met an error that might pass.</param>
internal sealed record Occurrence(DateTimeOffset Time, string Key, int Faults = 0)
{
    /// <summary>The time up to which the schedule had fired before. Null for a run that was asked for.</summary>
    public DateTimeOffset? Since { get; init; }
}
