using System.Reflection;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Solvers;
using GotEval.Storage;

namespace GotEval.Client;

/// <summary>Turns a request into stored shards and a visible run, and hands the run to its grain.</summary>
internal sealed class RunSubmitter(Backend backend, TimeProvider time)
{
    private static readonly string Version = typeof(RunSubmitter).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    private readonly RunStore _runs = new(backend.Blobs);
    private readonly ShardStore _shards = new(backend.Blobs);

    public Task<RunInfo> SubmitAsync(Submission submission, RunInfo? earlier, CancellationToken cancellationToken) =>
        StartAsync(submission.Settings, earlier, async run =>
        {
            using var input = InputReader.Read(submission.Input, run.Settings.CostScale, cancellationToken);
            var geography = input.Geography;
            CheckSize(geography.Locales.Count, run.Settings);
            var costs = await _shards.WriteGeographyAsync(geography, cancellationToken).ConfigureAwait(false);
            var builder = new ManifestBuilder(_shards, costs, geography.Locales.Count);
            await builder.AddAsync(input.ReadInOrder(), cancellationToken).ConfigureAwait(false);
            return (
                run with { Locales = geography.Locales.Count, Unit = geography.CostUnit(), InputOptions = submission.Input.Options, Input = input.Summary },
                builder.Build());
        },
        cancellationToken);

    public Task<RunInfo> ReevaluateAsync(RunInfo parent, Reevaluation changes, CancellationToken cancellationToken) =>
        StartAsync(changes.Settings ?? parent.Settings, parent, async run =>
        {
            CheckSize(parent.Locales, run.Settings);
            run = run with { Parent = parent.Id, Locales = parent.Locales, Unit = parent.Unit, InputOptions = changes.InputOptions ?? parent.InputOptions };
            var manifest = await _runs.ReadManifestAsync(parent.Id, cancellationToken).ConfigureAwait(false);
            if (changes is { Forecasts.Count: 0, Actuals.Count: 0, Data.Count: 0 })
            {
                manifest = await Corrections.ApplyAsync(manifest, [], _shards, parent.Locales, cancellationToken).ConfigureAwait(false);
            }
            else
            {
                var geography = await _shards.ReadGeographyAsync(manifest.Costs, cancellationToken).ConfigureAwait(false);
                using var input = InputReader.ReadCorrections(
                    new InputSet { Forecasts = changes.Forecasts, Actuals = changes.Actuals, Data = changes.Data, Options = run.InputOptions },
                    new ParentRun(geography, manifest.Periods, manifest.Series, manifest.OnlyProduct),
                    cancellationToken);
                manifest = await Corrections.ApplyAsync(manifest, input.ReadInOrder(), _shards, parent.Locales, cancellationToken).ConfigureAwait(false);
                run = run with { Input = input.Summary };
            }

            var again = new CellSelection([.. changes.Products], [.. changes.Periods.Select(typed => TypedPeriod.Resolve(typed, manifest.Periods, run))]);
            return (run, await manifest.WithSolveAgainAsync(again, _shards, cancellationToken).ConfigureAwait(false));
        },
        cancellationToken);

    private static void CheckSize(int locales, ScoreSettings settings)
    {
        // The total cost needs room for one more locale: the depot that absorbs the difference of the totals.
        var limit = Math.Min(TransportSolvers.MaxLocales(settings.Solver), CostMatrix.MaxLocales - (settings.ChargesVolume ? 1 : 0));
        if (locales > limit)
        {
            throw new BadInputException(
                $"There are {locales} locales, and '{settings.Solver}' with these settings takes at most {limit}. Use the default solver, or merge locales into regions.");
        }
    }

    private async Task<RunInfo> StartAsync(
        ScoreSettings settings, RunInfo? earlier, Func<RunInfo, Task<(RunInfo Run, RunManifest Manifest)>> storeInput, CancellationToken cancellationToken)
    {
        settings.Validate();

        // The silo starts while the input is read. It must answer before the run is made, or nobody might ever work on it.
        var connected = backend.ConnectAsync(cancellationToken);
        connected.Ignore();
        var now = time.GetUtcNow();
        var draft = new RunInfo(RunId.New(now)) { Created = now, Settings = settings, Version = Version };
        var (run, manifest) = await Task.Run(() => storeInput(draft), cancellationToken).ConfigureAwait(false);
        manifest = await manifest.WithDonorsAsync(settings, earlier, _runs, cancellationToken).ConfigureAwait(false);
        await connected.ConfigureAwait(false);

        run = run with
        {
            Updated = time.GetUtcNow(),
            Cells = manifest.Shards.Sum(shard => (long)shard.Cells),
            ActualsWithoutForecast = manifest.Shards.Sum(shard => (long)shard.ActualsWithoutForecast),
        };
        await _runs.CreateAsync(run, manifest, cancellationToken).ConfigureAwait(false);
        await RunFollower.TryAdvanceAsync(backend, run.Id, TimeSpan.Zero, cancellationToken).ConfigureAwait(false);
        return run;
    }
}
