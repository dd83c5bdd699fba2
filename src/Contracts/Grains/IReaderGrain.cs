using GotEval.Contracts.Reading;

namespace GotEval.Contracts.Grains;

/// <summary>Does one step in reading a submission's files.</summary>
internal interface IReaderGrain : IGrainWithStringKey
{
    /// <summary>Starts the job unless it is under way. Replies with its outcome, or with null after a few seconds.</summary>
    Task<ReadOutcome?> Advance(ReadJob job);

    /// <summary>Stops work that nobody waits for any more. Replies once it has stopped, or after a few seconds.</summary>
    Task Abandon();

    /// <summary>Each live silo, once for each job that it should be given at a time.</summary>
    Task<SiloAddress[]> Seats();
}
