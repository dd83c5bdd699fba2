using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input;
using GotEval.Input.Phrasing;
using GotEval.Input.Reading;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Submitting;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Starts the runs that correct a scorecard. Each is a re-evaluation of the run that holds some of the rows.</summary>
/// <remarks>
/// The first run carries all rows. Once solved, it has the other holders corrected too, and enters them all in one write.
/// </remarks>
internal sealed class Corrector(Backend backend, TimeProvider time, StoredScorecard card)
{
    private readonly RunStore _runs = new(backend.Blobs);
    private readonly ScorecardStore _cards = new(backend.Blobs);
    private readonly HolderSearch _holders = new(backend.Blobs, card);

    /// <summary>Sends each row to the run that holds its product and period.</summary>
    /// <exception cref="BadInputException">The rows cannot be read, or the scorecard lacks one's product or period.</exception>
    public async Task<RunInfo> CorrectAsync(InputSet input, RunKey? key, CancellationToken cancellationToken)
    {
        if (input is { Forecasts.Count: 0, Actuals.Count: 0, Data.Count: 0 })
        {
            throw new BadInputException("There are no rows to correct with. Give --actuals, --forecasts or --data.");
        }

        var (rows, read) = await ReadAsync(input, await FindLatestAsync(cancellationToken).ConfigureAwait(false), cancellationToken)
            .ConfigureAwait(false);
        if (await FindRepeatedAsync(key, rows, cancellationToken).ConfigureAwait(false) is { } made)
        {
            return made;
        }

        var targets = new Dictionary<ProductPeriodKey, Holder>();
        foreach (var cell in rows.Select(row => row.Key.Cell).Distinct())
        {
            targets[cell] = (await _holders.FindAsync(cell, cancellationToken).ConfigureAwait(false))?.Holder ?? throw Lacks(cell);
        }

        RunInfo? parent = null;
        foreach (
            var (cell, holder) in targets.DistinctBy(target => target.Value.Run).OrderBy(target => target.Value.Origin, NightLog.ByAge)
        )
        {
            parent = await GetHolderAsync(holder.Run, cell.Period, cancellationToken).ConfigureAwait(false);
        }

        var own = rows.FindAll(row => targets[row.Key.Cell].Run == parent!.Id);
        return await StartAsync(parent!, RequestOn(parent!) with { Key = key }, new(own, rows, read), Again.None, cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>Re-evaluates a run of the scorecard under its own settings, with any rows as corrections.</summary>
    /// <exception cref="ConflictException">Another run holds the actuals of a row.</exception>
    public async Task<RunInfo> ReviseAsync(RunInfo parent, RunRequest request, Again again, CancellationToken cancellationToken)
    {
        if (request.Input is { Forecasts.Count: 0, Actuals.Count: 0, Data.Count: 0 } || parent.Cells == 0)
        {
            return await StartAsync(parent, request, new([], [], null), again, cancellationToken).ConfigureAwait(false);
        }

        var (rows, read) = await ReadAsync(request.Input, parent, cancellationToken).ConfigureAwait(false);
        var isRepeat = request.Key is { } key && await key.FindRunAsync(backend.Blobs, cancellationToken).ConfigureAwait(false) is not null;
        foreach (var cell in rows.Select(row => row.Key.Cell).Distinct().Where(_ => !isRepeat))
        {
            if (
                await _holders.FindAsync(cell, cancellationToken).ConfigureAwait(false) is ({ } holder, HasActuals: true)
                && holder.Run != parent.Id
            )
            {
                throw new ConflictException(
                    $"The actuals of product {Wording.Quote(cell.Product)} in {cell.Period} are held by run {holder.Run}, not by run "
                        + $"{parent.Id}, so nothing was changed. `goteval correct {card.Name}` sends each row to the run that holds it."
                );
            }
        }

        var check = request.CheckSeries;
        request = request with
        {
            Input = request.Input with { Forecasts = [], Actuals = [], Data = [] },
            CheckSeries = series => check?.Invoke([.. series.Union(rows.Select(row => row.Key.Series).OfType<Series>())]),
        };
        return await StartAsync(parent, request, new(rows, rows, read), again, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Lays rows over a run on behalf of another run, which will enter the result. Asking twice gives one run.</summary>
    public Task<RunInfo> FollowAsync(
        RunInfo leader,
        RunInfo parent,
        List<Amendment> rows,
        InputSummary? read,
        CancellationToken cancellationToken
    )
    {
        var content = Storage.Blobs.BlobName.HashOf(Storage.Formats.CorrectionFormat.Write(new RunAmendments([], rows)).Span);
        var key = new RunKey(RequestStore.NameOf($"follow {leader.Id} {parent.Id} {content}"), BindsContent: false);
        return StartAsync(
            parent,
            RequestOn(parent) with
            {
                Key = key,
            },
            new(rows, [], read) { Leader = leader.Id },
            Again.None,
            cancellationToken
        );
    }

    /// <exception cref="ConflictException">The run has been pruned.</exception>
    public async Task<RunInfo> GetHolderAsync(RunId run, Period period, CancellationToken cancellationToken) =>
        await _runs.FindAsync(run, cancellationToken).ConfigureAwait(false)
        ?? throw new ConflictException(
            $"The scores of {period} come from run {run}, which has been pruned with its input, so nothing was changed. "
                + "Put the rows into that period's files, and score those again."
        );

    private static RunRequest RequestOn(RunInfo parent) =>
        new(new InputSet { Options = parent.InputOptions }, parent.Settings) { Terms = parent.Terms };

    private NotFoundException Lacks(ProductPeriodKey cell) =>
        new(
            _holders.HoldersOf(cell.Period).Count == 0
                ? $"Scorecard '{card.Name}' has no period {Wording.Quote(cell.Period.Label)}, so nothing was changed. Its periods go from "
                    + $"{card.Periods.Select(entry => entry.Period).Min(Period.Order)} to "
                    + $"{card.Periods.Select(entry => entry.Period).Max(Period.Order)}. Score a period before you correct it."
                : $"Scorecard '{card.Name}' has no product {Wording.Quote(cell.Product)} in {cell.Period}, so nothing was changed. "
                    + "Give the product as its scores.csv spells it."
        );

    /// <summary>The run whose locales and spellings the rows are read by.</summary>
    private async Task<RunInfo> FindLatestAsync(CancellationToken cancellationToken)
    {
        var holders = card.Periods.Reverse().SelectMany(entry => entry.Holders).OrderByDescending(holder => holder.Origin, NightLog.ByAge);
        foreach (var run in holders.Select(holder => holder.Run).Distinct())
        {
            if (await _runs.FindAsync(run, cancellationToken).ConfigureAwait(false) is { } found)
            {
                return found;
            }
        }

        throw new ConflictException(
            card.Periods.Count == 0
                ? $"Scorecard '{card.Name}' has no scores yet, so there is nothing to correct."
                : $"All runs of scorecard '{card.Name}' have been pruned with their input. "
                    + "Put the rows into the files, and score those again."
        );
    }

    private async Task<(List<Amendment> Rows, InputSummary Read)> ReadAsync(
        InputSet input,
        RunInfo like,
        CancellationToken cancellationToken
    )
    {
        var manifest = await _runs.ReadManifestAsync(like.Id, cancellationToken).ConfigureAwait(false);
        var geography = await new ShardStore(backend.Blobs).ReadGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false);
        var spelling = new ParentRun(
            geography,
            [.. manifest.Periods.Union(card.Periods.Select(entry => entry.Period))],
            [.. manifest.Series.Union(card.Series)],
            card.Periods.All(entry => entry.Actuals.Products == 1) ? manifest.OnlyProduct : null
        );
        InputReader.RequireSamePool(like.InputOptions, input.Options);
        return await Task.Run(Read, cancellationToken).ConfigureAwait(false);

        (List<Amendment>, InputSummary) Read()
        {
            using var validated = InputReader.ReadCorrections(input, spelling, cancellationToken);
            return ([.. validated.ReadInOrder().SelectMany(demand => Rebuild.RowsOf(demand, geography))], validated.Summary);
        }
    }

    /// <summary>By the time of a retry the rows have another holder, so they alone can tell that it is the same request.</summary>
    private async Task<RunInfo?> FindRepeatedAsync(RunKey? key, List<Amendment> rows, CancellationToken cancellationToken)
    {
        if (key is null || await key.FindRunAsync(backend.Blobs, cancellationToken).ConfigureAwait(false) is not { } made)
        {
            return null;
        }

        try
        {
            return
                made.Scorecard == card.Name
                && (await AmendmentsOfAsync(made.Id, cancellationToken).ConfigureAwait(false)).Rows.Requested.SequenceEqual(rows)
                ? made
                : throw new ConflictException(
                    $"This idempotency key made run {made.Id} from other rows. Give each distinct request a key of its own."
                );
        }
        catch (DamagedBlobException) when (made.State != RunState.Completed)
        {
            // A prune took its submitter for dead. Submitting again compares the requests, and puts the blobs back.
            return null;
        }
    }

    private async Task<(RunFeed? Feed, RunAmendments Rows)> AmendmentsOfAsync(RunId run, CancellationToken cancellationToken)
    {
        var feed = (await _runs.ReadManifestAsync(run, cancellationToken).ConfigureAwait(false)).Feed;
        return (feed, await _cards.ReadAmendmentsAsync(feed?.Amendments, cancellationToken).ConfigureAwait(false));
    }

    private Task<RunInfo> StartAsync(
        RunInfo parent,
        RunRequest request,
        Revision revision,
        Again again,
        CancellationToken cancellationToken
    )
    {
        request = request with { Scorecard = card.Name, Amend = AmendAsync };
        return new RunSubmitter(backend, time).ReevaluateAsync(parent, request, again.Products, again.Periods, cancellationToken);

        async Task<(RunInfo, RunManifest)> AmendAsync(RunInfo run, RunManifest manifest)
        {
            var (feed, inherited) = await AmendmentsOfAsync(parent.Id, cancellationToken).ConfigureAwait(false);
            if (parent is { Scorecard: null, Parent: not null })
            {
                inherited = new(
                    await new Ledger(backend.Blobs, card.Ledgers)
                        .ReadInForceAsync(manifest.Periods, cancellationToken)
                        .ConfigureAwait(false),
                    []
                );
            }

            // Whoever finishes a correction that failed or was cancelled takes its rows over.
            var open = revision.Leader is null && parent.State != RunState.Completed ? inherited.Requested : [];
            var carried = inherited with { Requested = [.. revision.Requested.UnionBy(open, row => row.Key).OrderBy(row => row.Key.Cell)] };
            manifest = manifest with { Feed = (feed ?? new()) with { Leader = revision.Leader } };
            var read = revision.Read ?? new([], 0, 0, []);
            return (
                run with
                {
                    Origin = card.NightOf(parent.Id)?.Origin ?? parent.Origin ?? parent.Id,
                    Input = read with { Files = [.. read.Files, .. run.Input.Files], Notes = [.. read.Notes, .. run.Input.Notes] },
                },
                await new Amender(backend.Blobs).LayAsync(manifest, carried, revision.Own, cancellationToken).ConfigureAwait(false)
            );
        }
    }

    /// <summary>The rows to lay over one run, all rows of the correction, and the files that they came in.</summary>
    private sealed record Revision(List<Amendment> Own, List<Amendment> Requested, InputSummary? Read)
    {
        public RunId? Leader { get; init; }
    }
}

/// <summary>The products and periods to solve again even if unchanged, as the user typed them.</summary>
internal sealed record Again(IReadOnlyList<string> Products, IReadOnlyList<string> Periods)
{
    public static Again None { get; } = new([], []);
}
