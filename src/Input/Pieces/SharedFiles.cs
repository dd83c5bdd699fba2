using GotEval.Contracts.Reading;
using GotEval.Input.Exchange;
using GotEval.Input.Formats;
using GotEval.Input.Tables;

namespace GotEval.Input.Pieces;

/// <summary>The files of demand that are worth giving to silos, cut into pieces by their size alone.</summary>
internal sealed class SharedFiles : IDisposable
{
    /// <summary>The submitter reads each file's head anyway, which is much of a file this many times below the least input.</summary>
    private const int SmallFile = 16;

    /// <summary>About how many times more rows a byte of Parquet or gzip holds than one of text.</summary>
    private const int Density = 4;

    private readonly IReaders? _readers;
    private readonly ReadContext _context;
    private readonly CancellationTokenSource _stop;
    private readonly List<(TableKind Table, InputSource Source, long Length, FileCut Cut)> _files = [];
    private readonly Dictionary<(TableKind, InputSource), PiecedFile> _started = [];
    private readonly long _bytes;
    private long _passed;

    /// <summary>Chooses the files. Call it before any is opened, since a shared one is opened only for its head.</summary>
    public SharedFiles(InputSet input, IReaders? readers, ReadContext context)
    {
        (_readers, _context, _stop) = (readers, context, CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation));
        var large = (
            from table in DemandTables(input)
            from source in ReadContext.InOrder(table.Sources)
            let length = readers?.LengthOf(source) ?? 0
            where length > context.Sizes.LeastBytes / SmallFile
            select (table.Kind, Source: source, Length: length)
        ).ToList();
        if (large.Sum(file => file.Length) >= context.Sizes.LeastBytes)
        {
            _files.AddRange(large.Select(file => (file.Kind, file.Source, file.Length, TableFormats.CutOf(file.Source))));
            _files.RemoveAll(file => file.Cut == FileCut.None);
        }

        _bytes = _files.Sum(file => file.Length);
        context.Sizes = context.Sizes.For(_files.Sum(file => file.Length * (file.Cut == FileCut.Lines ? 1 : Density)));
        context.Shared.UnionWith(_files.Select(file => file.Source));
    }

    public IBatchStore? Batches => _readers?.Batches;

    /// <summary>The tables of demand that have files.</summary>
    public static IEnumerable<(TableKind Kind, IReadOnlyList<InputSource> Sources)> DemandTables(InputSet input) =>
        new[] { (TableKind.Forecasts, input.Forecasts), (TableKind.Actuals, input.Actuals), (TableKind.Data, input.Data) }.Where(table =>
            table.Item2.Count > 0
        );

    /// <summary>Sets the silos to work on every piece.</summary>
    public void Start(Func<ReadSetup> describe)
    {
        var setup = _files.Count > 0 ? describe() : null;
        foreach (var (number, (table, source, length, cut)) in _files.Index())
        {
            var piece = cut switch
            {
                FileCut.Lines => Even(length, _context.Sizes.PieceBytes),
                FileCut.RowGroups => Even(length, Math.Max(1, _context.Sizes.PieceBytes / Density)),
                _ => length,
            };
            var shared = ShareAsync(source, new SharedFile(number, source.Name, length));
            _started[(table, source)] = new PiecedFile(
                length,
                piece,
                RunAsync(shared, file => new HashJob(file)),
                [
                    .. Enumerable
                        .Range(0, (int)((length + piece - 1) / piece))
                        .Select(i => RunAsync(shared, file => new PieceJob(setup!, file, (int)table, i * piece, piece))),
                ]
            );
        }
    }

    /// <summary>Null for a file that is read here.</summary>
    public PiecedFile? Find(TableKind table, InputSource source) => _started.GetValueOrDefault((table, source));

    /// <summary>Counts bytes whose pieces have been taken.</summary>
    public void Passed(long bytes) => _context.Progress?.Invoke(Interlocked.Add(ref _passed, bytes) / (double)_bytes);

    /// <summary>Stops the pieces that nobody needs, so that none goes on behind the back of a submission that has failed.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        Task all = Task.WhenAll(_started.Values.SelectMany(file => file.Pieces.Append(file.Hash)));
        all.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        _stop.Dispose();
    }

    /// <summary>The length of equal pieces that are no longer than so much.</summary>
    private static long Even(long length, long most)
    {
        var pieces = (length + most - 1) / most;
        return (length + pieces - 1) / pieces;
    }

    private async Task<SharedFile> ShareAsync(InputSource source, SharedFile file) =>
        file with
        {
            Address = await _readers!.ShareAsync(source, _stop.Token).ConfigureAwait(false),
        };

    private async Task<ReadOutcome> RunAsync(Task<SharedFile> shared, Func<SharedFile, ReadJob> job) =>
        await _readers!.RunAsync(job(await shared.ConfigureAwait(false)), _stop.Token).ConfigureAwait(false);
}
