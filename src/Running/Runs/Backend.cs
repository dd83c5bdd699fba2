using GotEval.Contracts.Reading;
using GotEval.Scoring;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Runs;

/// <summary>
/// A store, and a way to reach the grains that work on it. Reading needs only the store, so grains are reached on demand.
/// </summary>
internal abstract class Backend(IBlobStore blobs, MeasureList? measures = null) : IAsyncDisposable
{
    public IBlobStore Blobs => blobs;

    /// <summary>The measures that the silos work out.</summary>
    public MeasureList Measures { get; } = measures ?? MeasureList.Standard;

    /// <summary>How input is cut up for the silos.</summary>
    public ReadSizes Sizes { get; set; } = ReadSizes.Usual;

    /// <summary>Null unless the only silo is in this process, and so needs no copy of its files.</summary>
    public virtual LentFiles? LentFiles => null;

    /// <summary>Starts or joins the silos on first use. Later calls are cheap.</summary>
    public abstract Task<IGrainFactory> ConnectAsync(CancellationToken cancellationToken);

    public abstract ValueTask DisposeAsync();
}
