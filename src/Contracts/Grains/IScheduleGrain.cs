namespace GotEval.Contracts.Grains;

/// <summary>Fires one schedule, named by its key in the store.</summary>
internal interface IScheduleGrain : IGrainWithStringKey
{
    /// <summary>Sets the schedule's reminder, and starts any occurrence that is overdue. It replies without waiting for that.</summary>
    Task Watch();
}
