using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Running.Runs;
using GotEval.Running.Sources;
using GotEval.Storage;

namespace GotEval.Running.Scorecards;

/// <summary>A scorecard while it is being changed. Nobody sees any of it until its record is written.</summary>
internal sealed class ScorecardDraft
{
    private const int PeriodsInFlight = 4;

    private readonly Backend _backend;

    /// <param name="backend">The store and the measures.</param>
    /// <param name="card">The scorecard as it stands.</param>
    /// <param name="writer">The run in whose name blobs are written.</param>
    public ScorecardDraft(Backend backend, StoredScorecard card, RunId writer)
    {
        (_backend, Card, Writer) = (backend, card, writer);
        (Ledger, Sources) = (new(backend.Blobs, card.Ledgers), new(backend.Blobs, card.Sources));
        RunLayers = new(backend.Blobs, Sources.Shards, Ledger, writer);
    }

    public StoredScorecard Card { get; set; }

    public RunId Writer { get; }

    public Ledger Ledger { get; }

    public SourceList Sources { get; }

    public RunLayers RunLayers { get; }

    public static string FilesOf(RunInfo run) =>
        string.Join(", ", run.Input.Files.Where(file => file.Table is "forecasts" or "actuals" or "data").Select(file => file.Name));

    /// <summary>A draft whose layers can be relied on, whichever release wrote the record.</summary>
    public static async Task<ScorecardDraft> OpenAsync(
        Backend backend,
        StoredScorecard card,
        RunId writer,
        DateTimeOffset now,
        CancellationToken cancellationToken
    )
    {
        var draft = new ScorecardDraft(
            backend,
            card with
            {
                SourcesSince = card.SourcesSince ?? now,
                Standing = Alerts.StandingOf(card),
            },
            writer
        );

        // The latest night has the forecasts that wait for actuals, and shows which rows the next one only sends again.
        if (card.SourcesSince is null && NightLog.Latest(card.Completed) is { } latest)
        {
            foreach (var layer in await draft.RunLayers.OfRunAsync(latest.Run, only: null, cancellationToken).ConfigureAwait(false) ?? [])
            {
                var layers = await draft.ReadLayersAsync(layer.StoredAs, cancellationToken).ConfigureAwait(false);
                if (!layers.Exists(held => held.Arrival == layer.Arrival))
                {
                    // Actuals that the latest night did not win a period with were only its last rows.
                    var sides = layer.Sides.Where(side => side.Series is not null || layers.Count == 0);
                    layers = LayerStack.InOrder([.. layers, layer with { Sides = [.. sides] }]);
                }

                draft.Sources.Set(layer.StoredAs, layers);
            }
        }

        return draft;
    }

    public PeriodEntry? EntryOf(Period period)
    {
        var first = Card.Periods.FirstFrom(period.Label, static (entry, label) => string.CompareOrdinal(entry.Period.Label, label));
        return first < Card.Periods.Count && Card.Periods[first].Period == period ? Card.Periods[first] : null;
    }

    /// <summary>A period that has scores and no layers gets them from its holders.</summary>
    public async Task<List<Layer>> ReadLayersAsync(Period period, CancellationToken cancellationToken) =>
        await Sources.ReadAsync(period, cancellationToken).ConfigureAwait(false) is { Count: > 0 } layers ? layers
        : EntryOf(period) is { } entry ? await RunLayers.OfHoldersAsync(Card, entry, cancellationToken).ConfigureAwait(false)
        : [];

    /// <summary>Copies a run's scores in. Wherever the run that it succeeds holds cells, it takes them over too.</summary>
    /// <param name="run">The run.</param>
    /// <param name="succeeds">The run that it re-evaluates.</param>
    /// <param name="picks">For each period, the cells of some products, or null for just the run's.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public async Task<List<PeriodChange>> TakeAsync(
        FedRun run,
        RunId? succeeds,
        IReadOnlyDictionary<Period, Dictionary<string, Pick>?> picks,
        CancellationToken cancellationToken
    )
    {
        var copier = await CopierForAsync(run, succeeds, cancellationToken).ConfigureAwait(false);
        var inherited = Card.Periods.Where(entry => entry.Holders.Any(holder => holder.Run == succeeds)).Select(entry => entry.Period);
        var changes = await picks
            .Keys.Union(inherited)
            .OrderBy(period => period.Label, StringComparer.Ordinal)
            .SelectAhead(
                PeriodsInFlight,
                period => copier.CopyAsync(period, EntryOf(period), picks.GetValueOrDefault(period, []), cancellationToken),
                cancellationToken
            )
            .Where(change => (change.Before ?? change.After) is not null)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        Apply(changes);

        // A re-evaluation still has any model that has been forgotten since its parent, and does not bring it back.
        var series = succeeds is null
            ? run.Manifest.Series
            : picks.Values.SelectMany(period => period?.Values.SelectMany(pick => pick.Take) ?? []);
        Card = Card with { Series = [.. Card.Series.Union(series).Order(Series.Order)] };
        return changes;
    }

    public async Task<PeriodCopier> CopierForAsync(FedRun run, RunId? succeeds, CancellationToken cancellationToken) =>
        new(
            _backend.Blobs,
            SheetsFor(run.Info.Settings, run.Info.GroupBy),
            run,
            await AddBasisAsync(run, cancellationToken).ConfigureAwait(false),
            succeeds
        )
        {
            CopiesAll = succeeds is null && Card.Completed.Any(night => IsRepeatedBy(run, night)),
        };

    public SheetWriter SheetsFor(ScoreSettings settings, string? groupBy) =>
        new(_backend.Blobs, _backend.Measures.For(settings), groupBy, Writer);

    public void Apply(List<PeriodChange> changes) =>
        Card = Card with
        {
            Periods =
            [
                .. Card
                    .Periods.ExceptBy(changes.Select(change => change.Period), entry => entry.Period)
                    .Concat(changes.Select(change => change.After).OfType<PeriodEntry>())
                    .OrderBy(entry => entry.Period.Label, StringComparer.Ordinal),
            ],
        };

    public async Task<StoredScorecard> FinishAsync(DateTimeOffset now, CancellationToken cancellationToken) =>
        Card with
        {
            Updated = now,
            IsForgotten = false,
            Ledgers = await Ledger.WriteAsync(Writer, cancellationToken).ConfigureAwait(false),
            Sources = await Sources.WriteAsync(Writer, cancellationToken).ConfigureAwait(false),
        };

    private static bool IsRepeatedBy(FedRun run, Night night) =>
        night.ScheduledFor == run.Info.ScheduledFor && (night.ScheduledFor is not null || night.LastPeriod == run.LastPeriod);

    private async Task<int> AddBasisAsync(FedRun run, CancellationToken cancellationToken)
    {
        var costs = run.Manifest.Costs;
        var places = Card.Bases.FirstOrDefault(known => known.Costs == costs)?.Places
            ?? ScoreBases.PlacesOf(await new ShardStore(_backend.Blobs).ReadGeographyAsync(costs, cancellationToken).ConfigureAwait(false));
        var basis = ScoreBases.Of(run.Info, costs, places);
        Card = Card with { Bases = [.. Card.Bases.Union([basis])] };
        return Card.Bases.ToList().IndexOf(basis);
    }
}
