using System.Runtime.CompilerServices;
using GotEval.Client.Blending;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input;
using GotEval.Input.Phrasing;
using GotEval.Scoring.Blending;
using GotEval.Scoring.Comparing;

namespace GotEval.Client;

/// <summary>A mix of a run's models, in which each forecast has the weights that would have scored best before it was made.</summary>
public sealed class Blend
{
    private readonly BlendWalk _walk;

    internal Blend(BlendWalk walk, BlendOptions options)
    {
        (_walk, Name) = (walk, options.Name);
        var fits = walk.Fits.Values.SelectMany(horizons => horizons.Values).ToList();
        var isMostlyEnergy = 2 * fits.Count(fit => fit.Objective == BlendObjective.Energy) > fits.Count(fit => fit.Objective is not null);
        Objective = options.Objective ?? (isMostlyEnergy ? BlendObjective.Energy : BlendObjective.Got);
        Weights =
        [
            .. walk.Fits.SelectMany(period => period.Value.SelectMany(horizon => WeightsOf(period.Key, horizon.Key, horizon.Value))),
        ];

        // A run of the first release has no energy for its own models.
        var hasEnergy = walk.Run.Summary.Models.All(row => row.ActualTotal == 0 || row.EnergyWeighted is not null);
        JudgedBy = Objective == BlendObjective.Energy && hasEnergy ? RankMeasure.Energy : RankMeasure.Got;
        List<string> warnings = [.. BlendFinding.NotesOn(fits, options.Objective), .. walk.Calendar.Warnings];
        (Warnings, Finding) = (warnings, "No cell could be scored, so nothing shows whether the blend is better.");
        if (walk.Trial.Judge(JudgedBy) is var (best, equal))
        {
            (AgainstBest, AgainstEqualWeights) = (RowOf(best, best.Rival), RowOf(equal, "equal weights"));
            Finding = BlendFinding.Of(best, equal, JudgedBy);
        }

        if (AgainstBest?.Caveats.Contains(Caveat.LocalesDiffer) == true)
        {
            warnings.Add(
                $"The blend covers locales that {Wording.Quote(AgainstBest.Baseline)} leaves unknown, so neither is called better. "
                    + "To compare them on the same locales, score or reevaluate with --common-locales, and blend that run."
            );
        }

        if (AgainstBest is not null && BlendFinding.OfVolume(AgainstBest, walk.Models, walk.Run.Summary.Models) is { } volume)
        {
            warnings.Add(volume);
        }

        if (walk.Run.Manifest.Series.Any(series => series.Model == Name))
        {
            warnings.Add($"The run already has a model {Wording.Quote(Name)}. To score the two side by side, give another --name.");
        }
    }

    /// <summary>The run whose models are mixed.</summary>
    public RunInfo Run => _walk.Run.Info;

    /// <summary>The model's name in the blended forecasts.</summary>
    public string Name { get; }

    /// <summary>What most of the weights were fitted to.</summary>
    public BlendObjective Objective { get; }

    /// <summary>By period, horizon and model.</summary>
    public IReadOnlyList<BlendWeight> Weights { get; }

    /// <summary>The blend, out of sample, against the model that ranks first with hindsight. Null when nothing could be scored.</summary>
    public ModelComparison? AgainstBest { get; }

    /// <summary>The same against the plain mean of the models.</summary>
    public ModelComparison? AgainstEqualWeights { get; }

    /// <summary>Whether the blend is better than those two, in words.</summary>
    public string Finding { get; }

    /// <summary>What could mislead, and why the objective is not GOT. Empty for clean data.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal RankMeasure JudgedBy { get; }

    internal IReadOnlyCollection<string> Repaired => _walk.Run.Repaired;

    /// <summary>Streams the blended forecasts by period, product, horizon and locale, those with no actuals yet included.</summary>
    public IAsyncEnumerable<ForecastRow> ReadForecastsAsync(CancellationToken cancellationToken = default) =>
        ReadBatchesAsync(cancellationToken).SelectMany(rows => rows);

    /// <summary>The same rows, a shard at a time.</summary>
    internal async IAsyncEnumerable<IEnumerable<ForecastRow>> ReadBatchesAsync([EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var source = new BlendSource(_walk.Run, _walk.Geography, _walk.Models, cancellationToken);
        foreach (var (period, fits) in _walk.Fits)
        {
            var parts = source.MapAsync(period, part => Task.FromResult(Mix(part, fits, source.NewPanel())));
            await foreach (var mixed in parts.ConfigureAwait(false))
            {
                yield return RowsOf(mixed);
            }
        }
    }

    private DemandShard Mix(PeriodPart part, OrderedDictionary<string, Fit> fits, Panel panel)
    {
        var mixed = new DemandShard();
        foreach (var group in part.Groups)
        {
            mixed.Begin(part.Demand.Groups[group].Key);
            foreach (var (horizon, fit) in fits.Where(one => panel.Load(part.Demand, group, one.Key)))
            {
                panel.Mix(fit.Weights, mixed.AddForecast(new Series(Name, horizon), panel.RowCount));
            }
        }

        return mixed;
    }

    private IEnumerable<ForecastRow> RowsOf(DemandShard mixed)
    {
        var (locales, steps) = (_walk.Geography.Locales, _walk.Geography.SubPeriods);
        for (var cell = 0; cell < mixed.Cells.Length; cell++)
        {
            var ((series, product, period), range) = (mixed.KeyOf(cell), mixed.Cells[cell].Forecast);
            var (label, labelled, horizon) = (period.Label, -1, series.Horizon.Length > 0 ? series.Horizon : null);
            for (var row = 0; row < range.Count; row++)
            {
                var ((step, locale), value) = (Math.DivRem(mixed[range].Locales[row], locales.Count), mixed[range].Values[row]);
                (label, labelled) = (step == labelled || steps is null ? label : steps.PeriodOf(period, step).Label, step);
                yield return new ForecastRow(product, label, locales[locale].Id, value, series.Model, horizon);
            }
        }
    }

    private IEnumerable<BlendWeight> WeightsOf(Period period, string horizon, Fit fit)
    {
        Period? through = fit.Last is { } last ? _walk.Calendar.Periods[_walk.Calendar.Positions.BinarySearch(last)] : null;
        return _walk
            .Models.Zip(fit.Weights, (model, weight) => new BlendWeight(new Series(model, horizon), period, weight, fit.Objective, through))
            .Where(row => row.Weight > 0);
    }

    private ModelComparison RowOf(Comparison pair, string rival) =>
        new(Name, "all", rival)
        {
            SharedCells = pair.Sums.Cells,
            Score = pair.By(RankMeasure.Got),
            Energy = pair.By(RankMeasure.Energy),
            Wape = pair.By(RankMeasure.Wape),
            Verdict = pair.VerdictBy(RankMeasure.Got),
            EnergyVerdict = pair.By(RankMeasure.Energy).Amount is null ? null : pair.VerdictBy(RankMeasure.Energy),
            Caveats = pair.CaveatsBy(RankMeasure.Got),
        };
}
