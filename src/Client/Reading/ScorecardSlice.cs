using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Phrasing;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Storage;

namespace GotEval.Client.Reading;

/// <summary>Some periods of a scorecard, laid out as a run's shards are, so that whatever reads a run can read them.</summary>
internal sealed class ScorecardSlice
{
    private const int ReadAhead = 16;

    private readonly ScorecardStore _cards;

    private ScorecardSlice(Backend backend, StoredScorecard card, List<(PeriodEntry Entry, PeriodSheet Sheet)> periods) =>
        (Backend, Card, Periods, _cards) = (backend, card, periods, new(backend.Blobs));

    public Backend Backend { get; }

    public StoredScorecard Card { get; }

    /// <summary>In stored order.</summary>
    public List<(PeriodEntry Entry, PeriodSheet Sheet)> Periods { get; }

    /// <summary>What stands for the shards.</summary>
    public List<(PeriodEntry Entry, PartEntry Part)> Parts =>
        field ??= [.. Periods.SelectMany(period => period.Sheet.Parts, (period, part) => (period.Entry, part))];

    /// <summary>That of the last period. With no period, that of the scorecard's newest run.</summary>
    public ScoreBasis? Basis =>
        Periods.Count > 0 ? Card.BasisOf(Periods.MaxBy(period => period.Entry.Period, Period.Order).Entry)
        : Card.Bases is [.., var last] ? last
        : null;

    /// <summary>
    /// The locales among which plans are drawn. Null where demand keeps its period, as plans are then over more than locales.
    /// </summary>
    public string? OwnPlaces => field ??= Basis is { Settings.IsTimed: false } basis ? basis.Places : null;

    public RunManifest Manifest =>
        field ??= new(
            Basis?.Costs ?? "",
            [
                .. Parts.Select(one => new ShardEntry(
                    one.Part.Blob,
                    new(one.Entry.Period, one.Part.First),
                    new(one.Entry.Period, one.Part.Last),
                    one.Part.Cells,
                    0
                )),
            ],
            [.. Periods.Select(period => period.Entry.Period)],
            [.. Periods.SelectMany(period => period.Sheet.Aggregates, (_, row) => row.Series).Distinct().Order(Series.Order)],
            OnlyProduct: null
        )
        {
            Products = Holders.Select(holder => holder.Products).FirstOrDefault(name => name is not null),
        };

    /// <summary>Newest first.</summary>
    public IEnumerable<Holder> Holders =>
        Periods
            .SelectMany(period => period.Entry.Holders)
            .DistinctBy(holder => holder.Run)
            .OrderByDescending(holder => holder.Run, NightLog.ByAge);

    /// <summary>It bears the id of the run that changed the scorecard last, so that a cursor into an earlier state is refused.</summary>
    public RunInfo Info =>
        new(Card.Completed.LastOrDefault()?.Run ?? default)
        {
            State = RunState.Completed,
            Scorecard = Card.Name,
            Created = Card.Updated.GetValueOrDefault(),
            Updated = Card.Updated.GetValueOrDefault(),
            Cells = Parts.Sum(one => (long)one.Part.Cells),
            Locales = Basis?.Locales ?? 0,
            Unit = Basis?.Unit ?? "",
            CostScale = Basis?.CostScale,
            Settings = Basis?.Settings ?? new(),
            InputOptions = Card.InputOptions,
            Terms = Manifest.Products is null ? Card.Terms with { GroupBy = null } : Card.Terms,
        };

    public static async Task<ScorecardSlice> ReadAsync(
        Backend backend,
        StoredScorecard card,
        IEnumerable<PeriodEntry> periods,
        CancellationToken cancellationToken
    )
    {
        var cards = new ScorecardStore(backend.Blobs);
        var sheets = periods.SelectAhead(
            ReadAhead,
            async entry =>
                (entry, await ExplainAsync(card, entry.Period, cards.ReadSheetAsync(entry.Sheet, cancellationToken)).ConfigureAwait(false)),
            cancellationToken
        );
        return new(backend, card, await sheets.ToListAsync(cancellationToken).ConfigureAwait(false));
    }

    /// <summary>The warning that some periods were not all scored alike, if so.</summary>
    public static IEnumerable<string> WarningsOn(StoredScorecard card, IEnumerable<PeriodEntry> periods)
    {
        const int MostNamed = 3;
        if (card.SpansOf(periods) is [_, _, ..] spans)
        {
            var changes = spans.Skip(1).TakeLast(MostNamed).Select(span => $"in {span.First}, {span.Differs}");
            yield return $"Scorecard '{card.Name}' adds up runs with different settings, whose scores are not comparable. It has "
                + $"{Wording.Count(spans.Count - 1, "change")}: {(spans.Count - 1 > MostNamed ? "most lately " : "")}"
                + $"{string.Join("; ", changes)}. "
                + "Choose periods that were scored alike with --from and --to, or score the others again.";
        }
    }

    /// <summary>A blob that a change has replaced may be pruned while a reader still goes by the earlier record.</summary>
    public static async Task<T> ExplainAsync<T>(StoredScorecard card, Period period, Task<T> read)
    {
        try
        {
            return await read.ConfigureAwait(false);
        }
        catch (DamagedBlobException damage)
        {
            throw new StoreException(
                $"Scorecard '{card.Name}' cannot give {period}: '{damage.Name}' is missing or damaged. If a prune has just run, try again. "
                    + "Otherwise restore that blob from a backup, or score the period's files again, for the same date as before.",
                damage
            );
        }
    }

    public Task<ScorePart> ReadPartAsync(int part, CancellationToken cancellationToken) =>
        ExplainAsync(Card, Parts[part].Entry.Period, _cards.ReadPartAsync(Parts[part].Part.Blob, cancellationToken));
}
