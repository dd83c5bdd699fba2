using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scorecards;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Finds the run that holds a product and period of a scorecard. It keeps one part, so ask in stored order.</summary>
internal sealed class HolderSearch(IBlobStore blobs, StoredScorecard card)
{
    private readonly ScorecardStore _cards = new(blobs);
    private readonly Dictionary<Period, PeriodEntry> _periods = card.Periods.ToDictionary(entry => entry.Period);
    private readonly Dictionary<RunId, RunDemand?> _inputs = [];
    private (string Name, PeriodSheet Sheet)? _sheet;
    private (string Name, Dictionary<string, HeldProduct> Products)? _part;

    /// <summary>The runs that hold some of a period.</summary>
    public IReadOnlyList<Holder> HoldersOf(Period period) => _periods.GetValueOrDefault(period)?.Holders ?? [];

    /// <returns>Null when no run holds it.</returns>
    public async ValueTask<(Holder Holder, bool HasActuals)?> FindAsync(ProductPeriodKey key, CancellationToken cancellationToken)
    {
        if (!_periods.TryGetValue(key.Period, out var entry))
        {
            return null;
        }

        _sheet =
            _sheet?.Name == entry.Sheet
                ? _sheet
                : (entry.Sheet, await _cards.ReadSheetAsync(entry.Sheet, cancellationToken).ConfigureAwait(false));
        var part = _sheet.Value.Sheet.Parts.FirstOrDefault(one => string.CompareOrdinal(key.Product, one.Last) <= 0);
        if (part is not null && _part?.Name != part.Blob)
        {
            var (scores, holders) = await _cards.ReadPartAsync(part.Blob, cancellationToken).ConfigureAwait(false);
            _part = (part.Blob, HeldProduct.In(scores, key.Period, holders).ToDictionary(product => product.Product));
        }

        if (part is not null && _part!.Value.Products.TryGetValue(key.Product, out var held))
        {
            return (entry.Holders[held.Holder], held.HasActuals);
        }

        // Actuals with no forecast make no cell, and wait in their run's input for one that comes late.
        foreach (var holder in entry.Holders.OrderByDescending(holder => holder.Origin, NightLog.ByAge))
        {
            if (
                await InputOfAsync(holder.Run, cancellationToken).ConfigureAwait(false) is { } input
                && await input.FindAsync(key, cancellationToken).ConfigureAwait(false) is { } demand
            )
            {
                return (holder, demand.Actuals is not null);
            }
        }

        return null;
    }

    private async ValueTask<RunDemand?> InputOfAsync(RunId run, CancellationToken cancellationToken)
    {
        var runs = new RunStore(blobs);
        return _inputs.TryGetValue(run, out var known)
            ? known
            : _inputs[run] = await runs.FindAsync(run, cancellationToken).ConfigureAwait(false) is null
                ? null
                : new(new ShardStore(blobs), await runs.ReadManifestAsync(run, cancellationToken).ConfigureAwait(false));
    }
}
