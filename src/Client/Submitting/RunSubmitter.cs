using System.Reflection;
using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Contracts.Places;
using GotEval.Contracts.Runs;
using GotEval.Input;
using GotEval.Solvers;
using GotEval.Storage;

namespace GotEval.Client.Submitting;

/// <summary>Turns a request into stored shards and a visible run, and hands the run to its grain.</summary>
internal sealed class RunSubmitter(Backend backend, TimeProvider time)
{
    private static readonly string Version = typeof(RunSubmitter)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()
        ?.InformationalVersion
        ?? "";

    private readonly RunStore _runs = new(backend.Blobs);
    private readonly ShardStore _shards = new(backend.Blobs);

    public Task<RunInfo> SubmitAsync(Submission submission, RunInfo? earlier, CancellationToken cancellationToken) =>
        StartAsync(
            DraftOf(submission),
            submission.Key,
            earlier,
            async (run, publisher) =>
            {
                using var input = InputReader.Read(submission.Input, run.Settings.CostScale, cancellationToken);
                var geography = input.Geography;
                CheckSize(geography.Locales.Count, run.Settings);
                await publisher.HoldOffPruningAsync(cancellationToken).ConfigureAwait(false);
                var costs = await _shards.WriteGeographyAsync(geography, cancellationToken).ConfigureAwait(false);
                var builder = new ManifestBuilder(_shards, costs, geography.Locales.Count);
                await builder.AddAsync(input.ReadInOrder(), cancellationToken).ConfigureAwait(false);
                var manifest = builder.Build();
                submission.CheckSeries?.Invoke(manifest.Series);
                return (run with { Locales = geography.Locales.Count, Unit = geography.CostUnit(), Input = input.Summary }, manifest);
            },
            cancellationToken
        );

    public Task<RunInfo> ReevaluateAsync(RunInfo parent, Reevaluation changes, CancellationToken cancellationToken) =>
        StartAsync(
            DraftOf(parent, changes),
            RunKey.OfRequest(changes.IdempotencyKey),
            parent,
            async (run, publisher) =>
            {
                CheckSize(parent.Locales, run.Settings);
                await publisher.HoldOffPruningAsync(cancellationToken).ConfigureAwait(false);
                var manifest = await ReadInputOfAsync(parent, cancellationToken).ConfigureAwait(false);
                if (changes is { Forecasts.Count: 0, Actuals.Count: 0, Data.Count: 0 })
                {
                    manifest = await Corrections.ApplyAsync(manifest, [], _shards, parent.Locales, cancellationToken).ConfigureAwait(false);
                }
                else
                {
                    var geography = await _shards.ReadGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false);
                    using var input = InputReader.ReadCorrections(
                        new InputSet
                        {
                            Forecasts = changes.Forecasts,
                            Actuals = changes.Actuals,
                            Data = changes.Data,
                            Options = run.InputOptions,
                        },
                        new ParentRun(geography, manifest.Periods, manifest.Series, manifest.OnlyProduct),
                        cancellationToken
                    );
                    manifest = await Corrections
                        .ApplyAsync(manifest, input.ReadInOrder(), _shards, parent.Locales, cancellationToken)
                        .ConfigureAwait(false);
                    run = run with { Input = input.Summary };
                }

                changes.CheckSeries?.Invoke(manifest.Series);
                var again = new CellSelection(
                    [.. changes.Products],
                    [.. changes.Periods.Select(typed => TypedPeriod.Resolve(typed, manifest.Periods, run))]
                );
                return (run, await manifest.WithSolveAgainAsync(again, _shards, cancellationToken).ConfigureAwait(false));
            },
            cancellationToken
        );

    /// <summary>Makes a visible failed run of a submission that nobody was there to see refused.</summary>
    public async Task<RunInfo> RecordFailureAsync(Submission submission, string reason, CancellationToken cancellationToken)
    {
        var publisher = new RunPublisher(backend.Blobs, submission.Key);
        await using var releases = publisher.ConfigureAwait(false);
        await publisher.HoldOffPruningAsync(cancellationToken).ConfigureAwait(false);
        var run = DraftOf(submission) with { State = RunState.Failed, Error = reason };
        return await publisher.PublishAsync(run, new RunManifest("", [], [], [], null), cancellationToken).ConfigureAwait(false);
    }

    private static void CheckSize(int locales, ScoreSettings settings)
    {
        // The total cost needs room for one more locale: the depot that absorbs the difference of the totals.
        var limit = Math.Min(TransportSolvers.MaxLocales(settings.Solver), CostMatrix.MaxLocales - (settings.ChargesVolume ? 1 : 0));
        if (locales > limit)
        {
            throw new BadInputException(
                $"There are {locales} locales, and '{settings.Solver}' with these settings takes at most {limit}. "
                    + "Use the default solver, or merge locales into regions."
            );
        }
    }

    private RunInfo DraftOf(Submission submission) =>
        Draft() with
        {
            Settings = submission.Settings,
            InputOptions = submission.Input.Options,
            FailAbove = submission.FailAbove,
            Schedule = submission.Scheduled?.Schedule,
            ScheduledFor = submission.Scheduled?.Occurrence.Time,
        };

    private RunInfo DraftOf(RunInfo parent, Reevaluation changes) =>
        Draft() with
        {
            Parent = parent.Id,
            Locales = parent.Locales,
            Unit = parent.Unit,
            Settings = changes.Settings ?? parent.Settings,
            InputOptions = changes.InputOptions ?? parent.InputOptions,
            FailAbove = changes.FailAbove ?? parent.FailAbove,
            Schedule = parent.Schedule,
            ScheduledFor = parent.ScheduledFor,
        };

    private RunInfo Draft()
    {
        var now = time.GetUtcNow();
        return new RunInfo(RunId.New(now))
        {
            Created = now,
            Updated = now,
            Version = Version,
        };
    }

    private async Task<RunManifest> ReadInputOfAsync(RunInfo parent, CancellationToken cancellationToken)
    {
        if (await _runs.FindAsync(parent.Id, cancellationToken).ConfigureAwait(false) is null)
        {
            throw new NotFoundException($"Run {parent.Id} has just been pruned. Score its files again.");
        }

        return await _runs.ReadManifestAsync(parent.Id, cancellationToken).ConfigureAwait(false) is { Shards.Count: > 0 } manifest
            ? manifest
            : throw new ConflictException(
                $"Run {parent.Id} failed before it had any input. "
                    + $"Mend its files, then start it again with `goteval schedule run {parent.Schedule}`."
            );
    }

    private async Task<RunInfo> StartAsync(
        RunInfo draft,
        RunKey? key,
        RunInfo? earlier,
        Func<RunInfo, RunPublisher, Task<(RunInfo Run, RunManifest Manifest)>> storeInput,
        CancellationToken cancellationToken
    )
    {
        draft.Settings.Validate();
        Threshold.Checked(draft.FailAbove);

        // The silo starts while the input is read. It must answer before the run is made, or nobody might ever work on it.
        var connected = backend.ConnectAsync(cancellationToken);
        connected.Ignore();
        var publisher = new RunPublisher(backend.Blobs, key);
        await using var releases = publisher.ConfigureAwait(false);
        var (run, manifest) = await Task.Run(() => storeInput(draft, publisher), cancellationToken).ConfigureAwait(false);
        manifest = await manifest.WithDonorsAsync(run.Settings, earlier, _runs, cancellationToken).ConfigureAwait(false);
        await connected.ConfigureAwait(false);

        run = run with
        {
            Updated = time.GetUtcNow(),
            Cells = manifest.Shards.Sum(shard => (long)shard.Cells),
            ActualsWithoutForecast = manifest.Shards.Sum(shard => (long)shard.ActualsWithoutForecast),
        };
        run = await publisher.PublishAsync(run, manifest, cancellationToken).ConfigureAwait(false);
        await RunFollower.TryAdvanceAsync(backend, run.Id, TimeSpan.Zero, cancellationToken).ConfigureAwait(false);
        return run;
    }
}
