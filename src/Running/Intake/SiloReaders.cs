using System.Collections.Concurrent;
using System.Text.Json;
using GotEval.Contracts;
using GotEval.Contracts.Reading;
using GotEval.Input;
using GotEval.Input.Exchange;
using GotEval.Input.Pieces;
using GotEval.Input.Reading;
using GotEval.Running.Runs;
using GotEval.Storage.Formats;

namespace GotEval.Running.Intake;

/// <summary>The silos, as one submission's readers. A small input never calls on them, and then this touches nothing.</summary>
internal sealed class SiloReaders : IReaders, IAsyncDisposable
{
    /// <summary>About the part of the reading that comes before the lots.</summary>
    private const double ShareOfPieces = 0.7;

    private static readonly TimeSpan TimeToTidy = TimeSpan.FromSeconds(30);

    private readonly Backend _backend;
    private readonly InputSet _input;
    private readonly ReadDispatcher _dispatcher;
    private readonly Lazy<Task> _holdingOffPruning;
    private readonly Lazy<string> _options;
    private readonly SemaphoreSlim _uploads = new(4);
    private readonly ConcurrentDictionary<string, SharedSource> _shared = [];
    private int _addresses;

    public SiloReaders(Backend backend, InputSet input, Func<Task> holdOffPruning)
    {
        (_backend, _input, _dispatcher) = (backend, input, new ReadDispatcher(backend));
        (_holdingOffPruning, Exchange) = (new(holdOffPruning), ExchangeBlobs.New(backend.Blobs));
        _options = new(() => JsonSerializer.Serialize(input.Options, Json.Options));
    }

    public ExchangeBlobs Exchange { get; }

    public IBatchStore Batches => Exchange;

    public ReadSizes Sizes => _backend.Sizes;

    /// <summary>Whether a silo or the exchange has been given anything.</summary>
    private bool IsInUse { get; set; }

    /// <summary>Reads the input as far as its lots. It holds the calling thread while it does.</summary>
    public async Task<ValidatedInput> ReadAsync(ScoreSettings settings, CancellationToken cancellationToken)
    {
        ValidatedInput? read = null;
        try
        {
            read = InputReader.Read(_input, settings, this, cancellationToken);
            await RequireUnchangedAsync(cancellationToken).ConfigureAwait(false);
            return read;
        }
        catch (BadInputException) when (read is null)
        {
            // A change would explain any fault.
            await RequireUnchangedAsync(cancellationToken).ConfigureAwait(false);
            throw;
        }
        catch
        {
            read?.Dispose();
            throw;
        }
    }

    public void Report(double share) => _input.Progress?.Invoke(ShareOfPieces * share);

    public void ReportLots(double share) => _input.Progress?.Invoke(ShareOfPieces + ((1 - ShareOfPieces) * share));

    public long LengthOf(InputSource source) => source.Blob?.Length ?? FileOf(source)?.Length ?? 0;

    /// <summary>Call this before writing a blob. The lease is taken once.</summary>
    public Task HoldOffPruningAsync() => _holdingOffPruning.Value;

    /// <summary>Call this before writing to the exchange.</summary>
    public Task BeginAsync()
    {
        IsInUse = true;
        return HoldOffPruningAsync();
    }

    public async Task<string> ShareAsync(InputSource source, CancellationToken cancellationToken)
    {
        var address = $"{Exchange.Prefix}file-{Interlocked.Increment(ref _addresses)}";
        _shared[address] = new SharedSource(source, await StampOfAsync(source, cancellationToken).ConfigureAwait(false));
        await BeginAsync().ConfigureAwait(false);
        if (source.Blob is var (blob, length))
        {
            return length == _shared[address].Stamp.Length ? blob : throw BlobRangeStream.Changed(source.Name);
        }

        if (_backend.LentFiles is { } lent)
        {
            lent.Lend(address, source);
            return address;
        }

        await _uploads.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            using var content = source.Open();
            await _backend.Blobs.UploadAsync(address, content, cancellationToken).ConfigureAwait(false);
            return address;
        }
        finally
        {
            _uploads.Release();
        }
    }

    public Task<ReadOutcome> RunAsync(ReadJob job, CancellationToken cancellationToken) =>
        _dispatcher.RunAsync(
            (job is PieceJob piece ? piece with { Setup = piece.Setup with { Options = _options.Value } } : job) with
            {
                Exchange = Exchange.Prefix,
            },
            cancellationToken
        );

    public async ValueTask DisposeAsync()
    {
        _uploads.Dispose();
        foreach (var address in _shared.Keys)
        {
            _backend.LentFiles?.TakeBack(address);
        }

        if (IsInUse)
        {
            // What stays behind is pruned.
            using var patience = new CancellationTokenSource(TimeToTidy);
            await Exchange.DeleteAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Null unless it is on disk. A pipe has no length.</summary>
    private static FileInfo? FileOf(InputSource source) =>
        source.FullPath is { } path && new FileInfo(path) is { Exists: true } file
            ? (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true } target
                ? target
                : null
            : null;

    /// <summary>Pieces of two versions of a file would make a table that never existed.</summary>
    private async Task RequireUnchangedAsync(CancellationToken cancellationToken)
    {
        foreach (var (source, stamp) in _shared.Values.OrderBy(shared => shared.Source.Name, StringComparer.Ordinal))
        {
            if (await StampOfAsync(source, cancellationToken).ConfigureAwait(false) != stamp)
            {
                throw BlobRangeStream.Changed(source.Name);
            }
        }
    }

    private async Task<(long Length, DateTimeOffset Modified)> StampOfAsync(InputSource source, CancellationToken cancellationToken)
    {
        if (source.Blob is not var (name, _))
        {
            return FileOf(source) is { } file ? (file.Length, file.LastWriteTimeUtc) : default;
        }

        var blob = await _backend.Blobs.ListAsync(name, cancellationToken).FirstOrDefaultAsync(cancellationToken).ConfigureAwait(false);
        return blob?.Name == name ? (blob.Length, blob.Modified) : default;
    }

    private sealed record SharedSource(InputSource Source, (long Length, DateTimeOffset Modified) Stamp);
}
