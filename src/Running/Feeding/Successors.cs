using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Contracts.Scorecards;
using GotEval.Input;
using GotEval.Running.Runs;
using GotEval.Running.Scorecards;
using GotEval.Running.Submitting;
using GotEval.Storage;

namespace GotEval.Running.Feeding;

/// <summary>Starts the re-evaluations of a scorecard's runs: those that correct it, and those that another run needs to enter it.</summary>
internal sealed class Successors(Backend backend, TimeProvider time, StoredScorecard card)
{
    private readonly RunStore _runs = new(backend.Blobs);
    private readonly ScorecardStore _cards = new(backend.Blobs);

    public static RunRequest RequestOn(RunInfo parent) =>
        new(new InputSet { Options = parent.InputOptions }, parent.Settings) { Terms = parent.Terms };

    /// <summary>Has a carrier's debts solved on behalf of another run, which will enter the result. Asking twice gives one run.</summary>
    /// <exception cref="StoreException">It did not complete.</exception>
    public async Task<FedRun> FollowAsync(RunInfo leader, Carrier carrier, CancellationToken cancellationToken)
    {
        // A leader that lost a race owes the same again, unless the winner changed one of these periods.
        var attempt = string.Join(
            ' ',
            carrier.Picks.Keys.Select(period =>
                (
                    card.Sources.FirstOrDefault(entry => entry.Period == period),
                    card.Ledgers.FirstOrDefault(entry => entry.Period == period),
                    card.Periods.FirstOrDefault(entry => entry.Period == period)?.Sheet
                )
            )
        );
        var key = new RunKey(RequestStore.NameOf($"follow {leader.Id} {carrier.Run.Id} {attempt}"), BindsContent: false);
        var run = await key.FindRunAsync(backend.Blobs, cancellationToken).ConfigureAwait(false)
            ?? await StartAsync(
                    carrier.Run,
                    RequestOn(carrier.Run) with
                    {
                        Key = key,
                    },
                    new()
                    {
                        Carrier = carrier,
                        Leader = leader.Id,
                        Read = leader.Input,
                    },
                    cancellationToken
                )
                .ConfigureAwait(false);
        var error = run.HasEnded ? run.Error : await RunFollower.FollowAsync(backend, run, null, cancellationToken).ConfigureAwait(false);
        return await _runs.FindAsync(run.Id, cancellationToken).ConfigureAwait(false) is { State: RunState.Completed } completed
            ? await FedRun.ReadAsync(_runs, completed, cancellationToken).ConfigureAwait(false)
            : throw new StoreException(
                $"Run {run.Id}, which re-evaluates run {carrier.Run.Id}, did not complete. Nothing was changed. {error}".TrimEnd()
            );
    }

    public Task<RunInfo> StartAsync(RunInfo parent, RunRequest request, Revision revision, CancellationToken cancellationToken)
    {
        request = request with { Scorecard = card.Name, Amend = AmendAsync };
        return new RunSubmitter(backend, time).ReevaluateAsync(
            parent,
            request,
            revision.Again.Products,
            revision.Again.Periods,
            cancellationToken
        );

        async Task<(RunInfo, RunManifest)> AmendAsync(RunInfo run, RunManifest manifest)
        {
            var feed = (await _runs.ReadManifestAsync(parent.Id, cancellationToken).ConfigureAwait(false)).Feed ?? new();
            var inherited = parent is { Scorecard: null, Parent: not null }
                ? new(
                    [
                        .. (
                            await new Ledger(backend.Blobs, card.Ledgers)
                                .ReadInForceAsync(manifest.Periods, cancellationToken)
                                .ConfigureAwait(false)
                        ).Select(row => row.Row),
                    ],
                    []
                )
                : await _cards.ReadAmendmentsAsync(feed.Amendments, cancellationToken).ConfigureAwait(false);

            // Whoever finishes a correction that failed or was cancelled takes its work over.
            var takesOver = revision.Carrier is null && parent.State != RunState.Completed;
            var carried = inherited with
            {
                Requested = [.. revision.Rows.UnionBy(takesOver ? inherited.Requested : [], row => row.Key).OrderBy(row => row.Key.Cell)],
            };
            feed = feed with
            {
                Leader = revision.Leader,
                WithActuals = [.. feed.WithActuals.Union(revision.Carrier?.WithActuals ?? [])],
                Undoes = revision.Undoes ?? (takesOver ? feed.Undoes : null),
                Recovers = revision.Recovers || (takesOver && feed.Recovers),
            };
            var read = revision.Read ?? new([], 0, 0, []);
            run = run with
            {
                Origin = card.NightOf(parent.Id)?.Origin ?? parent.Origin ?? parent.Id,
                PartOf = revision.Leader,
                Input = read with { Files = [.. read.Files, .. run.Input.Files], Notes = [.. read.Notes, .. run.Input.Notes] },
            };
            var amender = new Amender(backend.Blobs);
            if (revision.Carrier is not { } carrier)
            {
                return (
                    run,
                    await amender.LayAsync(manifest with { Feed = feed }, carried, revision.Rows, cancellationToken).ConfigureAwait(false)
                );
            }

            var applied = carried.Applied.ToLookup(row => row.Key.Cell).ToDictionary(cell => cell.Key, cell => cell.AsEnumerable());
            manifest =
                carrier.Owed.Count == 0
                    ? manifest
                    : await amender
                        .ChangeAsync(
                            manifest,
                            ReadOwedAsync(carrier, applied, cancellationToken),
                            replaces: true,
                            carrier.Places.Locales.Geography.Locales.Count,
                            cancellationToken
                        )
                        .ConfigureAwait(false);

            // A parent that has yet to enter may have no results, but the run that it builds on does.
            var catalog = new RunCatalog(backend.Blobs, time);
            if (
                card.TipOf(run.Origin!.Value) is { } tip
                && tip != parent.Id
                && await catalog.FindForListingAsync(tip, cancellationToken).ConfigureAwait(false) is { } donor
            )
            {
                manifest = await manifest.WithDonorsAsync(run.Settings, donor, catalog, _runs, cancellationToken).ConfigureAwait(false);
            }

            carried = carried with { Applied = [.. applied.OrderBy(cell => cell.Key).SelectMany(cell => cell.Value)] };
            return (run, await amender.RecordAsync(manifest with { Feed = feed }, carried, cancellationToken).ConfigureAwait(false));
        }
    }

    private static async IAsyncEnumerable<ProductPeriod> ReadOwedAsync(
        Carrier carrier,
        Dictionary<ProductPeriodKey, IEnumerable<Amendment>> applied,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        foreach (var (period, product) in carrier.Owed)
        {
            var (demand, rows) = await period.ReadOwedAsync(product, carrier, cancellationToken).ConfigureAwait(false);
            applied[demand.Key] = rows;
            yield return demand;
        }
    }
}
