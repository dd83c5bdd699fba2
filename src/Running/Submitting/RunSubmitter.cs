using System.Reflection;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Runs;
using GotEval.Input;
using GotEval.Input.Products;
using GotEval.Input.Reading;
using GotEval.Running.Intake;
using GotEval.Running.Runs;
using GotEval.Scoring;
using GotEval.Scoring.Demand;
using GotEval.Storage;

namespace GotEval.Running.Submitting;

/// <summary>Turns a request into stored shards and a visible run, and hands the run to its grain.</summary>
internal sealed class RunSubmitter(Backend backend, TimeProvider time)
{
    public static readonly string Version = typeof(RunSubmitter)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()
        ?.InformationalVersion
        ?? "";

    private readonly RunStore _runs = new(backend.Blobs);
    private readonly ShardStore _shards = new(backend.Blobs);

    /// <summary>Starts a run, which takes any unchanged cell from the earlier run, or else from a recent one.</summary>
    public Task<RunInfo> SubmitAsync(RunRequest request, RunInfo? earlier, CancellationToken cancellationToken) =>
        StartAsync(
            DraftOf(request),
            request,
            earlier,
            (run, publisher) => StoreInputAsync(run, request, publisher, cancellationToken),
            cancellationToken
        );

    /// <summary>Starts a run from a parent's stored input. The products and periods given are solved again even if unchanged.</summary>
    public Task<RunInfo> ReevaluateAsync(
        RunInfo parent,
        RunRequest request,
        IReadOnlyList<string> products,
        IReadOnlyList<string> periods,
        CancellationToken cancellationToken
    )
    {
        var draft = DraftOf(request) with
        {
            Parent = parent.Id,
            Locales = parent.Locales,
            Unit = parent.Unit,
            Schedule = parent.Schedule,
            ScheduledFor = parent.ScheduledFor,
        };
        return StartAsync(draft, request, parent, ReviseAsync, cancellationToken);

        async Task<StoredInput> ReviseAsync(RunInfo run, RunPublisher publisher)
        {
            CheckSize(parent.Locales, run.Settings);
            InputReader.RequireSamePool(parent.InputOptions, run.InputOptions);
            InputReader.RequireSameAbsence(parent, run.Settings);
            TimingRules.CheckChange(parent.Settings, run.Settings);
            await publisher.HoldOffPruningAsync(cancellationToken).ConfigureAwait(false);
            var manifest = await ReadInputOfAsync(parent, cancellationToken).ConfigureAwait(false);
            (run, manifest) = await CorrectAsync(run, manifest, request, cancellationToken).ConfigureAwait(false);
            var again = new CellSelection([.. products], [.. periods.Select(typed => TypedPeriod.Resolve(typed, manifest.Periods, run))]);
            return new(run, await manifest.WithSolveAgainAsync(again, _shards, cancellationToken).ConfigureAwait(false));
        }
    }

    /// <summary>Makes a visible failed run of a submission that nobody was there to see refused.</summary>
    public async Task<RunInfo> RecordFailureAsync(RunRequest request, string reason, CancellationToken cancellationToken)
    {
        var publisher = new RunPublisher(backend.Blobs, request.Key);
        await using var releases = publisher.ConfigureAwait(false);
        await publisher.HoldOffPruningAsync(cancellationToken).ConfigureAwait(false);
        var run = DraftOf(request) with { State = RunState.Failed, Error = reason };
        return await publisher.PublishAsync(run, new RunManifest("", [], [], [], null), cancellationToken).ConfigureAwait(false);
    }

    private async Task<StoredInput> StoreInputAsync(
        RunInfo run,
        RunRequest request,
        RunPublisher publisher,
        CancellationToken cancellationToken
    )
    {
        var readers = new SiloReaders(backend, request.Input, () => publisher.HoldOffPruningAsync(cancellationToken));
        await using var tidies = readers.ConfigureAwait(false);
        using var input = await readers.ReadAsync(run.Settings, cancellationToken).ConfigureAwait(false);
        var geography = input.Geography;
        CheckSize(geography.Locales.Count, run.Settings);
        TimingRules.CheckSize(geography, backend.Measures.For(run.Settings));
        request.Check([.. input.Series.Union(request.Input.Apart?.Series ?? [])], input.ProductTable);
        request.Input.Apart?.Saw(input.Timeline);
        run = run with { Settings = AutoLambda.Resolve(run.Settings, geography) };
        var manifest = await new InputShards(input, readers, _shards).StoreAsync(cancellationToken).ConfigureAwait(false);
        return new(
            run with
            {
                Locales = geography.Locales.Count,
                Unit = geography.CostUnit(),
                Input = input.Summary,
            },
            await WithProductsAsync(manifest, input.ProductTable, cancellationToken).ConfigureAwait(false)
        );
    }

    private async Task<StoredInput> CorrectAsync(RunInfo run, RunManifest manifest, RunRequest request, CancellationToken cancellationToken)
    {
        var geography = await _shards.ReadGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false);
        TimingRules.CheckSize(geography, backend.Measures.For(run.Settings));
        var (replaced, ofProducts) = InputReader.ReadProductTable(request.Input, cancellationToken);
        var products = replaced ?? await _shards.ReadProductsAsync(manifest.Products, cancellationToken).ConfigureAwait(false);
        if (replaced is not null)
        {
            ProductTableReader.RequireAll(replaced, await ProductsOfAsync(manifest, cancellationToken).ConfigureAwait(false));
        }

        var parent = new ParentRun(geography, manifest.Periods, manifest.Series, manifest.OnlyProduct);
        using var input = request.Input is { Forecasts.Count: 0, Actuals.Count: 0, Data.Count: 0 }
            ? null
            : InputReader.ReadCorrections(request.Input, parent, cancellationToken);
        input?.RequireProductsIn(products);
        request.Check([.. manifest.Series.Union(input?.Series ?? [])], products);

        var corrected = await Corrections
            .ApplyAsync(
                manifest,
                (input?.ReadInOrder() ?? []).ToAsyncEnumerable(),
                replaces: false,
                _shards,
                run.Locales,
                cancellationToken
            )
            .ConfigureAwait(false);
        var read = input?.Summary ?? run.Input;
        return new(
            run with
            {
                Settings = AutoLambda.Resolve(run.Settings, geography),
                Input = read with { Files = [.. read.Files, .. ofProducts.Files], Notes = [.. read.Notes, .. ofProducts.Notes] },
            },
            await WithProductsAsync(corrected with { Products = manifest.Products }, replaced, cancellationToken).ConfigureAwait(false)
        );
    }

    private ValueTask<HashSet<string>> ProductsOfAsync(RunManifest manifest, CancellationToken cancellationToken) =>
        manifest
            .Shards.SelectAhead(4, shard => _shards.ReadDemandAsync(shard.Input, cancellationToken), cancellationToken)
            .SelectMany(shard => shard.Groups.ToArray().Select(demand => demand.Key.Product))
            .ToHashSetAsync(cancellationToken: cancellationToken);

    private async Task<RunManifest> WithProductsAsync(RunManifest manifest, ProductTable? table, CancellationToken cancellationToken) =>
        table is null
            ? manifest
            : manifest with
            {
                Products = await _shards.WriteProductsAsync(table, cancellationToken).ConfigureAwait(false),
            };

    private void CheckSize(int locales, ScoreSettings settings)
    {
        var limit = backend.Measures.For(settings).MostLocales;
        if (locales > limit)
        {
            throw new BadInputException(
                $"There are {locales} locales, and '{settings.Solver}' with these settings takes at most {limit}. "
                    + "Use the default solver, or merge locales into regions."
            );
        }
    }

    private RunInfo DraftOf(RunRequest request)
    {
        var now = time.GetUtcNow();
        return new RunInfo(RunId.New(now))
        {
            Created = now,
            Updated = now,
            Version = Version,
            Settings = request.Settings,
            InputOptions = request.Input.Options,
            Terms = request.Terms,
            Schedule = request.Scheduled?.Schedule,
            ScheduledFor = request.Scheduled?.For,
            Scorecard = request.Scorecard,
            Alerts = request.Alerts,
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
        RunRequest request,
        RunInfo? earlier,
        Func<RunInfo, RunPublisher, Task<StoredInput>> storeInput,
        CancellationToken cancellationToken
    )
    {
        backend.Measures.Check(draft.Settings);
        TimingRules.Check(draft.Settings, draft.InputOptions);
        Threshold.Check(draft.Terms);

        // The silo starts while the input is read. It must answer before the run is made, or nobody might ever work on it.
        var connected = backend.ConnectAsync(cancellationToken);
        connected.Ignore();
        var publisher = new RunPublisher(backend.Blobs, request.Key);
        await using var releases = publisher.ConfigureAwait(false);
        var (run, manifest) = await Task.Run(() => storeInput(draft, publisher), cancellationToken).ConfigureAwait(false);

        (run, manifest) = request.Amend is { } amend ? await amend(run, manifest).ConfigureAwait(false) : (run, manifest);
        manifest = await manifest.WithUnsoldAsync(run.Settings, _shards, cancellationToken).ConfigureAwait(false);
        if (request.Input.Apart is null)
        {
            manifest = await manifest
                .WithDonorsAsync(run.Settings, earlier, new RunCatalog(backend.Blobs, time), _runs, cancellationToken)
                .ConfigureAwait(false);
        }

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

    /// <summary>A run that is not yet visible, with the manifest of its stored shards.</summary>
    private sealed record StoredInput(RunInfo Run, RunManifest Manifest);
}
