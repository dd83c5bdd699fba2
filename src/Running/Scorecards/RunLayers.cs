using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Periods;
using GotEval.Running.Runs;
using GotEval.Running.Sources;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Makes layers from the stored input of runs: of one that enters, or of those that an earlier release entered.</summary>
internal sealed class RunLayers(IBlobStore blobs, LayerShards shards, Ledger ledger, RunId writer)
{
    private readonly RunStore _runs = new(blobs);
    private readonly LayerMaker _maker = new(shards);

    /// <summary>Whether a look-back of an earlier release may have read only the last files of a period.</summary>
    public static bool IsBeforeLookBack(RunInfo run, RunManifest manifest, Period period) =>
        manifest.Feed?.WholeFrom is { } first && PeriodBounds.SpanOf(period, run.InputOptions)?.Start < first.ToDateTime(TimeOnly.MinValue);

    /// <summary>A layer for each holder of a period. That of a pruned one has no rows, and only says which sides it may have had.</summary>
    public async Task<List<Layer>> OfHoldersAsync(StoredScorecard card, PeriodEntry entry, CancellationToken cancellationToken)
    {
        var layers = new List<Layer>();
        foreach (var holder in entry.Holders.OrderBy(holder => holder.Run, NightLog.ByAge))
        {
            var basis = card.Bases[holder.Basis];
            layers.AddRange(
                await OfRunAsync(holder.Run, entry.Period, cancellationToken).ConfigureAwait(false)
                    ??
                    [
                        new(
                            holder.Origin,
                            basis.Costs,
                            entry.Period,
                            [Everything(entry.Period)],
                            [new(null, 0, 0, 0), .. card.Series.Select(series => new LayerSide(series, 0, 0, 0))]
                        )
                        {
                            Pool = basis.Pool,
                        },
                    ]
            );
        }

        return LayerStack.InOrder(layers.Select(layer => layer with { IsPartial = false }));
    }

    /// <summary>A run's layers of one period, or of all. Null when it has been pruned, or is damaged.</summary>
    public async Task<List<Layer>?> OfRunAsync(RunId id, Period? only, CancellationToken cancellationToken)
    {
        try
        {
            return await _runs.FindAsync(id, cancellationToken).ConfigureAwait(false) is { } run
                ? await OfRunAsync(run, await _runs.ReadManifestAsync(id, cancellationToken).ConfigureAwait(false), only, cancellationToken)
                    .ConfigureAwait(false)
                : null;
        }
        catch (DamagedBlobException)
        {
            return null;
        }
    }

    /// <exception cref="DamagedBlobException">Some of its input is missing or damaged.</exception>
    public async Task<List<Layer>> OfRunAsync(RunInfo run, RunManifest manifest, Period? only, CancellationToken cancellationToken)
    {
        var amendments = manifest.Feed?.Amendments;
        manifest = only is { } period
            ? manifest with
            {
                Shards = [.. manifest.ShardsOf(period).Select(index => manifest.Shards[index])],
            }
            : manifest;

        // The first release kept no list of a run's corrected rows, but the scorecard that was made from its runs has one.
        if (run is { Scorecard: null, Parent: not null })
        {
            var rows = await ledger.ReadInForceAsync(only is { } one ? [one] : manifest.Periods, cancellationToken).ConfigureAwait(false);
            amendments = await new ScorecardStore(blobs)
                .WriteAsync(new RunAmendments([.. rows.Select(row => row.Row)], []), writer, cancellationToken)
                .ConfigureAwait(false);
        }

        return
        [
            .. from layer in await _maker.MakeAsync(run.Origin ?? run.Id, manifest, amendments, cancellationToken).ConfigureAwait(false)
            where only is null ? !(AreSums(run) && IsBeforeLookBack(run, manifest, layer.StoredAs)) : layer.StoredAs == only
            select layer with
            {
                Pool = run.InputOptions.Pool ?? PoolSpan.None,
                IsPartial = manifest.Feed?.WholeFrom is not null && !AreSums(run),
            },
        ];
    }

    /// <summary>A sum of only some of a period's files can neither replace the whole sum nor be laid over it.</summary>
    private static bool AreSums(RunInfo run) => run.InputOptions is { IsPooled: true } or { Duplicates: DuplicateRule.Sum };

    private static ShardEntry Everything(Period period) =>
        new(Layout.Inputs + "pruned", new(period, ""), new(new(period.Label + char.MaxValue), ""), 0, 0);
}
