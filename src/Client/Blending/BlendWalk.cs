using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Contracts.Scores;
using GotEval.Scoring;
using GotEval.Scoring.Blending;
using GotEval.Scoring.Demand;

namespace GotEval.Client.Blending;

/// <summary>One pass over a run in order of time. Each period is forecast and scored before its actuals are learnt from.</summary>
internal sealed class BlendWalk
{
    private readonly ProductTable? _products;
    private readonly int[]? _kept;
    private readonly BlendSource _source;
    private readonly Learner _learner;
    private readonly Recent<ScoreTable> _scores;
    private readonly ILookup<Period, Series> _listed;
    private readonly CancellationToken _cancellation;

    private BlendWalk(StoredRun run, BlendOptions options, RunCosts costs, ProductTable? products, CancellationToken cancellation)
    {
        (Run, Geography, Models, _products, _cancellation) = (
            run,
            costs.Geography,
            options.ModelsAmong(run.Manifest.Series),
            products,
            cancellation
        );
        _kept = costs.Kept;
        _listed = run
            .Summary.Periods.Where(row => row.Cells > 0 && Models.Contains(row.Series.Model))
            .ToLookup(row => row.Period.GetValueOrDefault(), row => row.Series);
        var periods = run.Summary.Periods.Where(row => row.Cells > 0).Select(row => row.Period.GetValueOrDefault());
        Calendar = new BlendCalendar(periods, run.Manifest.Series, run.Info.InputOptions, options.Lag);
        Trial = new BlendTrial(Models, _listed.SelectMany(series => series), Calendar.Periods, run.Info, costs, products);
        _source = new BlendSource(run, Geography, Models, cancellation);
        _learner = new Learner(Models.Count, costs, run.Info.Settings, options.Objective, options.Window, cancellation);
        _scores = new(shard => run.ReadScoresAsync(shard, cancellation));
    }

    public StoredRun Run { get; }

    public Geography Geography { get; }

    /// <summary>In ordinal order.</summary>
    public List<string> Models { get; }

    public BlendCalendar Calendar { get; }

    public BlendTrial Trial { get; }

    /// <summary>The weights of each period and horizon, in order.</summary>
    public OrderedDictionary<Period, OrderedDictionary<string, Fit>> Fits { get; } = [];

    /// <exception cref="BadInputException">The options do not fit the run.</exception>
    public static async Task<BlendWalk> RunAsync(StoredRun run, BlendOptions options, CancellationToken cancellationToken)
    {
        options.Check();
        var geography = await run.ReadGeographyAsync(cancellationToken).ConfigureAwait(false);
        var products = await run.ReadProductsAsync(cancellationToken).ConfigureAwait(false);
        var walk = new BlendWalk(
            run,
            options,
            await CostsOfAsync(run, geography, cancellationToken).ConfigureAwait(false),
            products,
            cancellationToken
        );
        foreach (
            var (period, position) in walk.Calendar.Periods.Zip(walk.Calendar.Positions).Where(one => walk._listed.Contains(one.First))
        )
        {
            await walk.FitAsync(period, position).ConfigureAwait(false);
            await walk.ScoreAndLearnAsync(period, position).ConfigureAwait(false);
        }

        return walk;
    }

    /// <summary>Of a long list of locales, only those that the run uses are costed.</summary>
    private static async Task<RunCosts> CostsOfAsync(StoredRun run, Geography geography, CancellationToken cancellationToken)
    {
        var (whole, used) = (new RunCosts(geography), new SortedSet<int>());
        if (!geography.MayBeCutDown())
        {
            return whole;
        }

        foreach (var shard in run.AllShards)
        {
            if (LocalesInUse.Of(await run.ReadDemandAsync(shard, cancellationToken).ConfigureAwait(false), geography.Places) is not { } own)
            {
                return whole;
            }

            used.UnionWith(own);
        }

        return new RunCosts(geography, (whole, [.. used]));
    }

    private async Task FitAsync(Period period, int position)
    {
        var present = await _source.ModelsOfAsync(period, [.. _listed[period]]).ConfigureAwait(false);
        var sets = present.Values.DistinctBy(models => string.Join(',', models)).Count();
        Fits[period] = new(
            present.Select(one => KeyValuePair.Create(one.Key, _learner.WeightsAt(Calendar.LastKnown(position, one.Key), one.Value, sets)))
        );
    }

    private async Task ScoreAndLearnAsync(Period period, int position)
    {
        var (fits, sample, panel) = (Fits[period], _learner.Begin(position), _source.NewPanel());
        await foreach (var (demand, stored, part) in _source.MapAsync(period, ScoreAsync).ConfigureAwait(false))
        {
            Trial.Add(part, demand, stored);
            foreach (var (index, (group, horizon, forecasts)) in part.Slots.Index())
            {
                var line = part.EqualAt(index);
                sample.Offer(line.Key, _products.Weigh(line), forecasts, () =>
                {
                    panel.Load(demand, group, horizon);
                    return panel.ToExample(demand[demand.Groups[group].Actuals.GetValueOrDefault()], fits[horizon].Weights, _kept);
                });
            }
        }

        _learner.Learn(sample, Calendar.Settled(position));

        // Solving has threads of its own, as on a silo, so that a server which is asked for a blend still answers its probes.
        async Task<(DemandShard, ScoreTable, TrialPart)> ScoreAsync(PeriodPart part) =>
            (
                part.Demand,
                await _scores.GetAsync(part.Shard).ConfigureAwait(false),
                await Task
                    .Factory.StartNew(
                        () => Trial.Score(part.Demand, part.Groups, fits, _source.NewPanel(), _cancellation),
                        _cancellation,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                    .ConfigureAwait(false)
            );
    }
}
