namespace GotEval.Grains.Schedules;

/// <summary>Fires one schedule, named by its key in the store.</summary>
internal interface IScheduleGrain : IGrainWithStringKey
{
    /// <summary>Sets the schedule's reminder, and starts any occurrence that is overdue. It replies without waiting for that.</summary>
    Task Watch();
}

/// <summary>Starts a schedule's occurrence if one is due. The host supplies it, since grains do not know the client.</summary>
internal delegate Task StartDueOccurrence(string key, CancellationToken cancellationToken);
