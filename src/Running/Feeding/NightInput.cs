using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input;
using GotEval.Input.Phrasing;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Sources;
using GotEval.Running.Submitting;
using GotEval.Scoring;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Makes the input of a night under a look-back: each period that its files change, whole, with the rows that the scorecard holds.</summary>
internal sealed class NightInput(Backend backend, TimeProvider time, StoredScorecard card, FileIndex index)
{
    /// <summary>Enough labels to show how periods are spelled and spaced.</summary>
    private const int LabelsKept = 400;

    private readonly RunStore _runs = new(backend.Blobs);
    private readonly List<LeftOutRows> _leftOut = [];
    private readonly List<Period> _skipped = [];
    private List<string> _timeline = [];

    /// <summary>All files of the look-back.</summary>
    public required List<NightFile> Window { get; init; }

    /// <summary>Those that are read now.</summary>
    public required List<NightFile> Read { get; init; }

    /// <summary>Those that were found bad, or are no longer there to be.</summary>
    public required List<IndexedFile> Unread { get; init; }

    /// <summary>The periods for whose sake unchanged files are read again.</summary>
    public required HashSet<Period> Wanted { get; init; }

    /// <summary>Whether no look-back has kept layers of files before.</summary>
    public required bool IsFirst { get; init; }

    public required Func<IndexedFile, Task<NightFile?>> FindAsync { get; init; }

    public InputSet InputOf(InputSet own, bool isWhole) =>
        own with
        {
            Forecasts = SourcesOf("forecasts"),
            Actuals = SourcesOf("actuals"),
            Data = SourcesOf("data"),
            Apart = new()
            {
                IsWhole = isWhole,
                Periods =
                    index.Periods.Count > 0 || index.Pool.Length > 0
                        ? index.Periods
                        : [.. card.Periods.TakeLast(LabelsKept).Select(entry => entry.Period)],
                Timeline = isWhole ? [] : index.Timeline,
                OnlyProduct = index.OnlyProduct,
                Series = card.Series,
                Saw = labels =>
                    _timeline = [.. labels.Union(isWhole ? [] : index.Timeline).Order(StringComparer.Ordinal).TakeLast(LabelsKept)],
            },
        };

    /// <param name="run">The night.</param>
    /// <param name="read">The files that it has read, each stored apart.</param>
    /// <param name="feed">What else its scorecard is to know.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="FilesWantedException">A period needs rows that the inbox has and the scorecard no longer does.</exception>
    /// <exception cref="BadInputException">Nothing can be scored.</exception>
    public async Task<(RunInfo, RunManifest)> ComposeAsync(RunInfo run, RunManifest read, RunFeed feed, CancellationToken cancellationToken)
    {
        var (shards, cards) = (new ShardStore(backend.Blobs), new ScorecardStore(backend.Blobs));
        var draft = await ScorecardDraft.OpenAsync(backend, card, run.Id, time.GetUtcNow(), cancellationToken).ConfigureAwait(false);
        var filing = new FileLayers(draft, index, run, Read, Wanted);
        var recent = index
            .Files.Where(file => file.Table != "forecasts")
            .IntersectBy(Window.Select(file => file.Key), file => file.Key)
            .SelectMany(file => file.Periods)
            .ToHashSet();
        var last = card.Periods.MaxBy(entry => entry.Period, Period.Order)?.Period;
        var geography = await filing
            .FileAsync(read, [.. Window.Select(file => file.Key)], last is { } known ? [.. recent, known] : recent, cancellationToken)
            .ConfigureAwait(false);
        TimingRules.CheckSize(geography, backend.Measures.For(run.Settings));
        var costs = geography.SubPeriods is null
            ? read.Costs
            : await shards.WriteGeographyAsync(geography, cancellationToken).ConfigureAwait(false);

        // Under other settings or locales, the look-back is scored again, so that the recent past can be compared.
        var basis = ScoreBases.Of(
            run,
            costs,
            card.Bases.FirstOrDefault(one => one.Costs == costs)?.Places ?? ScoreBases.PlacesOf(geography)
        );
        var outdated = recent.Where(period =>
            draft.EntryOf(period) is { } entry && ScoreBases.Difference(card.BasisOf(entry), basis) is not null
        );
        var due = await FindDueAsync(draft, filing, [.. filing.Changed.Union(filing.Own).Union(outdated)], cancellationToken)
            .ConfigureAwait(false);

        var manifest = read with { Costs = costs, Shards = [], Periods = [], Series = [] };
        var composer = new PeriodComposer(
            backend,
            draft,
            await Carrier.OfAsync(backend.Blobs, run, manifest, cancellationToken).ConfigureAwait(false)
        );
        foreach (var period in due)
        {
            LeaveOut(
                period,
                await composer
                    .AddAsync(period, await filing.ReadAsync(period, cancellationToken).ConfigureAwait(false), cancellationToken)
                    .ConfigureAwait(false),
                filing
            );
        }

        // A night with nothing to score, as while a pool fills, must still end in order that its rows are kept.
        if (composer.Joined.Count == 0 && last is { } again && !due.Contains(again))
        {
            await composer
                .AddAsync(again, await filing.ReadAsync(again, cancellationToken).ConfigureAwait(false), cancellationToken)
                .ConfigureAwait(false);
        }

        if (composer.Joined.Count == 0 && !(composer.Cells > 0 && last is not null))
        {
            throw _leftOut is [var (period, reason), ..]
                ? new BadInputException($"The rows for {period} cannot be taken, since {reason}.")
                : filing.NothingJoins();
        }

        var left = _leftOut.Select(rows => rows.Period).Concat(_skipped).ToHashSet();
        var reading = new NightReading(
            filing.IndexOf(left, read.OnlyProduct) with
            {
                Timeline = _timeline,
            },
            [
                .. await filing
                    .Touched.Union(composer.Periods)
                    .Except(left)
                    .ToAsyncEnumerable()
                    .Select(ReadingOfAsync)
                    .ToListAsync(cancellationToken)
                    .ConfigureAwait(false),
            ],
            _leftOut
        )
        {
            LastPeriod = filing.Own.Intersect(composer.Joined).Order(Period.Order).Cast<Period?>().LastOrDefault(),
        };
        reading = reading with
        {
            Index = reading.Index with
            {
                Files = [.. reading.Index.Files, .. Unread],
                Periods = [.. reading.Index.Periods.TakeLast(LabelsKept)],
            },
        };
        manifest = composer.ManifestOf(manifest) with
        {
            Feed = feed with { Reading = await cards.WriteAsync(reading, cancellationToken).ConfigureAwait(false) },
        };
        manifest = await new Amender(backend.Blobs)
            .RecordAsync(manifest, new(composer.Applied, []), cancellationToken)
            .ConfigureAwait(false);
        foreach (
            var holder in composer
                .Periods.SelectMany(period => draft.EntryOf(period)?.Holders ?? [])
                .Select(holder => holder.Run)
                .Distinct()
        )
        {
            var catalog = new RunCatalog(backend.Blobs, time);
            manifest = await catalog.FindForListingAsync(holder, cancellationToken).ConfigureAwait(false) is { } donor
                ? await manifest.WithDonorsAsync(run.Settings, donor, catalog, _runs, cancellationToken).ConfigureAwait(false)
                : manifest;
        }

        string[] skipped =
        [
            $"The look-back has only some files of {Wording.List(_skipped.Select(one => one.Label), 3)}, so the scorecard keeps the scores that it had.",
        ];
        return (
            run with
            {
                Input = run.Input with
                {
                    Notes = [.. run.Input.Notes, .. filing.Notes, .. _skipped.Count > 0 ? skipped : [], .. composer.Notes],
                },
            },
            manifest
        );

        async ValueTask<PeriodReading> ReadingOfAsync(Period period, CancellationToken token) =>
            new(
                period,
                (await filing.ReadAsync(period, token).ConfigureAwait(false)).FindAll(layer => layer.File is not null),
                draft.Sources.EntryOf(period),
                composer.Periods.Contains(period)
            );
    }

    private List<InputSource> SourcesOf(string table) => [.. Read.Where(file => file.Table == table).Select(file => file.Source)];

    /// <summary>Those of some periods that have actuals or scores, and all the rows that they should. The others wait.</summary>
    private async Task<List<Period>> FindDueAsync(
        ScorecardDraft draft,
        FileLayers filing,
        List<Period> periods,
        CancellationToken cancellationToken
    )
    {
        var (due, wanted, more) = (new List<Period>(), new HashSet<Period>(), new Dictionary<string, NightFile?>());
        var filesOf = index
            .Files.SelectMany(file => file.Periods.Concat(file.Unheld), (file, period) => (file, period))
            .ToLookup(one => one.period, one => one.file);
        var read = Read.Select(file => file.Key).Union(filing.Replaced).ToHashSet();
        foreach (var period in periods.OrderBy(period => period.Label, StringComparer.Ordinal))
        {
            var (layers, entry) = (await filing.ReadAsync(period, cancellationToken).ConfigureAwait(false), draft.EntryOf(period));
            if (
                entry is null
                && !layers.Exists(layer => layer.SideOf(null) is not null)
                && (await draft.Ledger.ReadInForceAsync([period], cancellationToken).ConfigureAwait(false)).Count == 0
            )
            {
                continue;
            }

            var isPruned =
                entry is not null
                && !await entry
                    .Holders.ToAsyncEnumerable()
                    .AnyAsync(
                        async (holder, token) => await _runs.FindAsync(holder.Run, token).ConfigureAwait(false) is not null,
                        cancellationToken
                    )
                    .ConfigureAwait(false);
            var isWhole = true;
            foreach (var file in filesOf[period].Where(file => !read.Contains(file.Key)))
            {
                var (hasLayer, isUnheld) = (layers.Exists(layer => layer.File?.Key == file.Key), file.Unheld.Contains(period));
                if (isPruned || isUnheld || !hasLayer)
                {
                    var found = more.TryGetValue(file.Key, out var known)
                        ? known
                        : more[file.Key] = await FindUnchangedAsync(file).ConfigureAwait(false);
                    wanted.UnionWith(found is null ? [] : [period]);
                    isWhole &= hasLayer || isUnheld;
                }
            }

            due.AddRange(isWhole ? [period] : []);
            LeaveOut(period, isWhole ? null : PeriodDemand.Pruned, filing);
        }

        return wanted.Count == 0 ? due : throw new FilesWantedException([.. more.Values.OfType<NightFile>()], wanted);
    }

    private async Task<NightFile?> FindUnchangedAsync(IndexedFile known) =>
        known.Error is null
        && Unread.TrueForAll(file => file.Key != known.Key)
        && await FindAsync(known).ConfigureAwait(false) is { } file
        && file.Source.Version == known.Version
            ? file
            : null;

    private void LeaveOut(Period period, string? reason, FileLayers filing)
    {
        if (reason is null || !filing.Changed.Contains(period))
        {
            return;
        }

        // An earlier release has scored these rows, and the first look-back since then begins in the middle of their period.
        if (IsFirst && card.Periods.Any(entry => entry.Period == period) && !filing.HasAll(period))
        {
            _skipped.Add(period);
        }
        else
        {
            _leftOut.Add(new(period, reason));
        }
    }
}

/// <summary>Asks for a night to be read again with more files, since some periods need them.</summary>
internal sealed class FilesWantedException(List<NightFile> files, HashSet<Period> periods) : Exception("A night needs more files.")
{
    public List<NightFile> Files => files;

    public HashSet<Period> Periods => periods;
}
