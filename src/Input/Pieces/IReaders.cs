using GotEval.Contracts.Reading;
using GotEval.Input.Exchange;

namespace GotEval.Input.Pieces;

/// <summary>The silos that read for one submission.</summary>
internal interface IReaders
{
    /// <summary>Where they store their batches.</summary>
    IBatchStore Batches { get; }

    ReadSizes Sizes { get; }

    /// <summary>Hears what share of the files that they were given has been read.</summary>
    void Report(double share);

    /// <summary>The bytes of a source that they could be given, or zero for one that can be read only here.</summary>
    long LengthOf(InputSource source);

    /// <summary>Puts a source where they can read it, and gives its <see cref="SharedFile.Address"/>.</summary>
    Task<string> ShareAsync(InputSource source, CancellationToken cancellationToken);

    /// <summary>Runs a job on a silo that has room, and on another if that one dies.</summary>
    Task<ReadOutcome> RunAsync(ReadJob job, CancellationToken cancellationToken);
}
