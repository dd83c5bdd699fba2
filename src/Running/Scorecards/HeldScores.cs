using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>The scores that a scorecard has in one period, which may be none. Each part is read when it is first wanted.</summary>
internal sealed class HeldScores
{
    private const int ReadAhead = 4;

    private readonly ScorecardStore _cards;
    private readonly Dictionary<string, Task<ILookup<string, HeldProduct>>> _parts = [];

    private HeldScores(IBlobStore blobs, PeriodEntry? entry, PeriodSheet sheet) => (_cards, Entry, Sheet) = (new(blobs), entry, sheet);

    public PeriodEntry? Entry { get; }

    public PeriodSheet Sheet { get; }

    /// <exception cref="DamagedBlobException">Its sheet is missing or damaged. So may any part be, when it is read.</exception>
    public static async Task<HeldScores> OpenAsync(IBlobStore blobs, PeriodEntry? entry, CancellationToken cancellationToken) =>
        new(
            blobs,
            entry,
            entry is null
                ? new([], [], null)
                : await new ScorecardStore(blobs).ReadSheetAsync(entry.Sheet, cancellationToken).ConfigureAwait(false)
        );

    /// <summary>With all parts read. A damaged period counts as having no scores, so that it can be scored again.</summary>
    public static async Task<HeldScores> ReadOrNoneAsync(IBlobStore blobs, PeriodEntry? entry, CancellationToken cancellationToken)
    {
        try
        {
            var held = await OpenAsync(blobs, entry, cancellationToken).ConfigureAwait(false);
            await held.ReadCellsAsync(cancellationToken).ConfigureAwait(false);
            await held.ReadUnforecastAsync(cancellationToken).ConfigureAwait(false);
            return held;
        }
        catch (DamagedBlobException)
        {
            return await OpenAsync(blobs, null, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>The cells of one product, each by itself, and its line if no model forecast it.</summary>
    public async ValueTask<(List<HeldProduct> Cells, HeldProduct? Unforecast)> FindAsync(
        string product,
        CancellationToken cancellationToken
    )
    {
        var first = Sheet.Parts.FirstFrom(product, static (part, id) => string.CompareOrdinal(part.Last, id));
        List<HeldProduct> cells =
            first < Sheet.Parts.Count
                ?
                [
                    .. (await ReadAsync(Sheet.Parts[first].Blob, cancellationToken).ConfigureAwait(false))[product]
                        .SelectMany(held => held.Cells),
                ]
                : [];
        return
            cells.Count == 0
            && Sheet.Unforecast is { } name
            && (await ReadAsync(name, cancellationToken).ConfigureAwait(false))[product].ToList() is [var line]
            ? (cells, line)
            : (cells, null);
    }

    /// <summary>In stored order.</summary>
    public ValueTask<List<HeldProduct>> ReadCellsAsync(CancellationToken cancellationToken) =>
        Sheet
            .Parts.SelectAhead(ReadAhead, part => ReadAsync(part.Blob, cancellationToken), cancellationToken)
            .SelectMany(part => part.SelectMany(product => product))
            .ToListAsync(cancellationToken);

    public async Task<List<HeldProduct>> ReadUnforecastAsync(CancellationToken cancellationToken) =>
        Sheet.Unforecast is { } name
            ? [.. (await ReadAsync(name, cancellationToken).ConfigureAwait(false)).SelectMany(product => product)]
            : [];

    private Task<ILookup<string, HeldProduct>> ReadAsync(string name, CancellationToken cancellationToken)
    {
        return _parts.TryGetValue(name, out var known) ? known : _parts[name] = Task.Run(DecodeAsync, cancellationToken);

        async Task<ILookup<string, HeldProduct>> DecodeAsync()
        {
            var (scores, holders) = await _cards.ReadPartAsync(name, cancellationToken).ConfigureAwait(false);
            return HeldProduct.In(scores, Entry!.Period, holders).ToLookup(held => held.Product);
        }
    }
}
