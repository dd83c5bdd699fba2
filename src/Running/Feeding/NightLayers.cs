using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Scorecards;
using GotEval.Running.Sources;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Lays a night's rows on its scorecard's. Where the run has just what a period is to have, no row is compared.</summary>
internal sealed class NightLayers(ScorecardStore cards, ScorecardDraft draft, MergePlan plan, Carrier night, RunAmendments amendments)
{
    private readonly HashSet<Period> _amended = [.. amendments.Applied.Concat(amendments.Requested).Select(row => row.Key.Cell.Period)];

    /// <summary>Null unless the night has a look-back.</summary>
    public NightReading? Reading { get; private set; }

    public async Task LayAsync(CancellationToken cancellationToken)
    {
        if (night.Manifest.Feed?.Reading is { } name)
        {
            await LayFilesAsync(Reading = await cards.ReadReadingAsync(name, cancellationToken).ConfigureAwait(false), cancellationToken)
                .ConfigureAwait(false);
            return;
        }

        var layers = await draft.RunLayers.OfRunAsync(night.Run, night.Manifest, only: null, cancellationToken).ConfigureAwait(false);
        await draft.Sources.ReadAheadAsync(layers.Select(layer => layer.StoredAs), cancellationToken).ConfigureAwait(false);
        foreach (var layer in layers)
        {
            var (before, after, isNews) = LayerStack.Add(
                await draft.ReadLayersAsync(layer.StoredAs, cancellationToken).ConfigureAwait(false),
                layer
            );
            if (
                after is not [var only]
                || only.Arrival != layer.Arrival
                || !await TryTakeWholeAsync(layer.StoredAs, after, cancellationToken).ConfigureAwait(false)
            )
            {
                // Forecasts that only come again change nothing. With actuals they are scored again, perhaps under other settings.
                await plan.SetLayersAsync(
                        layer.StoredAs,
                        before,
                        after,
                        isNews || layer.SideOf(null) is not null ? [layer] : [],
                        cancellationToken
                    )
                    .ConfigureAwait(false);
            }
        }
    }

    /// <summary>Notes the files as read, but for their rows that were left out.</summary>
    public async Task<FileIndex?> WriteIndexAsync(CancellationToken cancellationToken)
    {
        if (Reading is null)
        {
            return null;
        }

        var left = plan.LeftOut.Select(rows => rows.Period).ToHashSet();
        var read = Reading.Index.Files.Select(file => file.Without(left));
        var index = (await cards.ReadIndexAsync(draft.Card.Files, cancellationToken).ConfigureAwait(false)).With(
            Reading.Index with
            {
                Files = [.. read],
            }
        );
        draft.Card = draft.Card with { Files = await cards.WriteAsync(index, draft.Writer, cancellationToken).ConfigureAwait(false) };
        return index;
    }

    private async Task LayFilesAsync(NightReading reading, CancellationToken cancellationToken)
    {
        await draft.Sources.ReadAheadAsync(reading.Periods.Select(one => one.Period), cancellationToken).ConfigureAwait(false);
        foreach (var (period, files, basis, isScored) in reading.Periods)
        {
            var before = await draft.ReadLayersAsync(period, cancellationToken).ConfigureAwait(false);
            var (after, isAsItWas) = (
                LayerStack.InOrder([.. before.Where(layer => layer.File is null), .. files]),
                draft.Sources.EntryOf(period) == basis
            );
            if (!(isScored && isAsItWas && await TryTakeWholeAsync(period, after, cancellationToken).ConfigureAwait(false)))
            {
                await plan.SetLayersAsync(period, before, after, isAsItWas && !isScored ? [] : null, cancellationToken)
                    .ConfigureAwait(false);
            }
        }
    }

    private async Task<bool> TryTakeWholeAsync(Period period, List<Layer> layers, CancellationToken cancellationToken)
    {
        if (_amended.Contains(period) || (await draft.Ledger.ReadInForceAsync([period], cancellationToken).ConfigureAwait(false)).Count > 0)
        {
            return false;
        }

        draft.Sources.Set(period, layers);
        plan.Taken.Add(period);
        night.Picks[period] = null;
        return true;
    }
}
