using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Running.Scorecards;
using GotEval.Running.Sources;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Feeding;

/// <summary>Gathers a change to a scorecard's rows and corrections, period by period, and then plans the cells that follow from it.</summary>
/// <param name="blobs">The store.</param>
/// <param name="draft">The scorecard. Its layers and corrections are changed, and its scores are left to the carriers.</param>
/// <param name="stamp">The run that makes the change, and when.</param>
/// <param name="carrierOf">Finds the run that is to carry a product, or null if it has been pruned.</param>
internal sealed class MergePlan(
    IBlobStore blobs,
    ScorecardDraft draft,
    Stamp stamp,
    Func<HeldScores, string, ValueTask<Carrier?>> carrierOf
)
{
    private readonly SortedDictionary<Period, Edit> _edits = new(
        Comparer<Period>.Create((a, b) => string.CompareOrdinal(a.Label, b.Label))
    );

    /// <summary>The periods whose new layers could not be taken in.</summary>
    public List<LeftOutRows> LeftOut { get; } = [];

    /// <summary>The periods whose new layers were.</summary>
    public HashSet<Period> Taken { get; } = [];

    /// <summary>Changes a period's layers.</summary>
    /// <param name="period">The period.</param>
    /// <param name="before">Those that its scores follow from.</param>
    /// <param name="after">The new ones.</param>
    /// <param name="touching">The layers whose products may need other cells. Null for all products.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public async Task SetLayersAsync(
        Period period,
        List<Layer> before,
        List<Layer> after,
        List<Layer>? touching,
        CancellationToken cancellationToken
    ) =>
        _edits[period] = new(before, after, await draft.Ledger.ReadInForceAsync([period], cancellationToken).ConfigureAwait(false))
        {
            Touching = touching,
        };

    /// <summary>Adds corrections. A row that has the value already makes none.</summary>
    /// <exception cref="BadInputException">A row's period has been pruned, or lacks its locale.</exception>
    public async Task CorrectAsync(IEnumerable<Amendment> rows, string files, CancellationToken cancellationToken)
    {
        foreach (var period in rows.OrderBy(row => row.Key.Cell).GroupBy(row => row.Key.Cell.Period))
        {
            var edit = await EditAsync(period.Key, cancellationToken).ConfigureAwait(false);
            var demand = Demand(
                period.Key,
                edit.After,
                await draft.Ledger.ReadInForceAsync([period.Key], cancellationToken).ConfigureAwait(false)
            );
            foreach (var product in period.GroupBy(row => row.Key.Cell.Product))
            {
                var (carrier, now) = await ReadAsync(period.Key, demand, product.Key, product.Select(row => row.Key), cancellationToken)
                    .ConfigureAwait(false);
                var locales = carrier.Places.Locales;
                if (product.FirstOrDefault(row => locales.Of(row.Key.Locale) is null) is { Key: var stray })
                {
                    throw new BadInputException(
                        $"The run that holds {period.Key} has no locale {Wording.Quote(stray.Locale)}. Leave the row out, or score that period again with the locale."
                    );
                }

                var made = product
                    .Where(row => !now.Demand.ValueOf(row.Key, locales).Equals(row.Value))
                    .Select(row => new Amendment(
                        row.Key,
                        row.Value,
                        now.Source.ValueOf(row.Key, locales),
                        now.Source.RowsOf(row.Key.Series) is null
                    ));
                await draft
                    .Ledger.AddAsync(made, carrier.Run.Origin ?? carrier.Run.Id, stamp, files, cancellationToken)
                    .ConfigureAwait(false);
                edit.Corrected.Add(product.Key);
            }
        }
    }

    /// <summary>Withdraws a correction. One that has been withdrawn already stays so.</summary>
    /// <exception cref="BadInputException">The run made no correction, or a period of it has been pruned.</exception>
    public async Task UndoAsync(RunId correction, CancellationToken cancellationToken)
    {
        var before = (
            await draft.Ledger.ReadInForceAsync(draft.Card.Ledgers.Select(entry => entry.Period), cancellationToken).ConfigureAwait(false)
        ).ToLookup(row => row.Row.Key.Cell.Period);
        var keys = await draft.Ledger.WithdrawAsync(correction, draft.Card.Withdrawn, stamp, cancellationToken).ConfigureAwait(false)
            ?? throw new NotFoundException(
                $"Run {correction} corrected no row of scorecard '{draft.Card.Name}'. `goteval scorecard {draft.Card.Name}` lists the corrections with their runs."
            );
        draft.Card = draft.Card with { Withdrawn = [.. draft.Card.Withdrawn.Union([correction])] };
        foreach (var period in keys.OrderBy(key => key.Cell).GroupBy(key => key.Cell.Period))
        {
            var edit = _edits[period.Key] = await EditAsync(period.Key, cancellationToken).ConfigureAwait(false) with
            {
                Corrections = [.. before[period.Key]],
            };
            var demand = Demand(period.Key, edit.After, []);
            foreach (var product in period.GroupBy(key => key.Cell.Product))
            {
                await ReadAsync(period.Key, demand, product.Key, product, cancellationToken).ConfigureAwait(false);
                edit.Corrected.Add(product.Key);
            }
        }
    }

    /// <summary>Gives the carriers their picks, and the scorecard its new layers. A period takes all its new rows, or none.</summary>
    /// <param name="revises">Whether the carriers re-evaluate holders.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ConflictException">A corrected period cannot be brought up to date.</exception>
    public async Task PlanAsync(bool revises, CancellationToken cancellationToken)
    {
        foreach (var (period, edit) in _edits)
        {
            var after = Demand(period, edit.After, await draft.Ledger.ReadInForceAsync([period], cancellationToken).ConfigureAwait(false));

            // A period with no scores waits for its other side.
            var isDue =
                draft.EntryOf(period) is not null
                || after.Source is { HasActuals: true, HasForecasts: true }
                || after.CorrectedProducts.Any();
            if (
                isDue
                && (edit.Touching is not [] || edit.Corrected.Count > 0)
                && await PlanAsync(period, edit, after, revises, cancellationToken).ConfigureAwait(false) is { } refusal
            )
            {
                LeftOut.Add(
                    edit.Corrected.Count == 0
                        ? new(period, refusal)
                        : throw new ConflictException($"The rows for {period} cannot be taken, since {refusal}. Nothing was changed.")
                );
                continue;
            }

            draft.Sources.Set(
                period,
                await LayerStack.TrimAsync(draft.Sources.Shards, edit.After, cancellationToken).ConfigureAwait(false)
            );
            Taken.UnionWith(edit.Touching is [] ? [] : [period]);
        }
    }

    private async Task<string?> PlanAsync(
        Period period,
        Edit edit,
        CorrectedDemand after,
        bool revises,
        CancellationToken cancellationToken
    )
    {
        var held = edit.Held ?? await HeldScores.ReadOrNoneAsync(blobs, draft.EntryOf(period), cancellationToken).ConfigureAwait(false);
        var touching = held.Entry is null ? null : edit.Touching;
        var (products, _) = await PeriodDemand
            .ListProductsAsync(draft.Sources.Shards, touching ?? edit.After, cancellationToken)
            .ConfigureAwait(false);
        products.UnionWith(edit.Corrected);
        if (touching is null)
        {
            products.UnionWith(after.CorrectedProducts);
            products.UnionWith(
                (await held.ReadCellsAsync(cancellationToken).ConfigureAwait(false))
                    .Concat(await held.ReadUnforecastAsync(cancellationToken).ConfigureAwait(false))
                    .Select(cells => cells.Product)
            );
        }

        var merge = new PeriodMerge(period, held, Demand(period, edit.Before, edit.Corrections), after);
        foreach (var product in products)
        {
            if (
                (
                    await carrierOf(held, product).ConfigureAwait(false) is { } carrier
                        ? await merge.PlanAsync(product, carrier, revises, cancellationToken).ConfigureAwait(false)
                        : PeriodDemand.Pruned
                ) is
                { } refusal
            )
            {
                return refusal;
            }
        }

        merge.Commit();
        draft.Ledger.End(merge.Outdated, stamp);
        draft.Ledger.NoteSource(merge.Applied);
        return null;
    }

    private CorrectedDemand Demand(Period period, List<Layer> layers, IEnumerable<LedgerRow> corrections) =>
        new(new(draft.Sources.Shards, period, layers), corrections);

    private async Task<Edit> EditAsync(Period period, CancellationToken cancellationToken)
    {
        if (!_edits.TryGetValue(period, out var edit))
        {
            var layers = await draft.ReadLayersAsync(period, cancellationToken).ConfigureAwait(false);
            _edits[period] = edit = new(
                layers,
                layers,
                await draft.Ledger.ReadInForceAsync([period], cancellationToken).ConfigureAwait(false)
            )
            {
                Touching = [],
            };
        }

        // A correction reads only the parts that hold its products.
        edit.Held ??= await HeldScores.OpenAsync(blobs, draft.EntryOf(period), cancellationToken).ConfigureAwait(false);
        return edit;
    }

    private async ValueTask<(Carrier, CorrectedProduct)> ReadAsync(
        Period period,
        CorrectedDemand demand,
        string product,
        IEnumerable<RowKey> rows,
        CancellationToken cancellationToken
    )
    {
        var held = _edits[period].Held!;
        var carrier = await carrierOf(held, product).ConfigureAwait(false)
            ?? throw Carriers.Pruned(period, held.Entry?.Holders[0].Run ?? stamp.Run);
        var now = await demand
            .ReadAsync(
                product,
                carrier.Places,
                await PeriodMerge.SidesOfAsync(held, product, cancellationToken).ConfigureAwait(false),
                cancellationToken
            )
            .ConfigureAwait(false);
        return rows.Any(row => now.Source.RowsOf(row.Series).IsLost())
            ? throw new ConflictException($"The rows for {period} cannot be taken, since {demand.Source.Loss}. Nothing was changed.")
            : (carrier, now);
    }

    /// <param name="Before">The layers that the period's scores follow from.</param>
    /// <param name="After">Its new ones.</param>
    /// <param name="Corrections">Those that were in force before.</param>
    private sealed record Edit(List<Layer> Before, List<Layer> After, List<LedgerRow> Corrections)
    {
        public List<Layer>? Touching { get; init; }

        public HashSet<string> Corrected { get; } = [];

        public HeldScores? Held { get; set; }
    }
}
