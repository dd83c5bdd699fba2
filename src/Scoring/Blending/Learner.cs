using GotEval.Contracts;
using GotEval.Scoring.Demand;

namespace GotEval.Scoring.Blending;

/// <summary>Walks forward in time, and finds the weights that would have scored best up to a given period.</summary>
/// <remarks>
/// All that shapes a fit comes from the periods up to its own last one: the sample and its size, the objective, the number of solves and
/// the weights that it starts from. Later actuals therefore cannot change it in any bit.
/// </remarks>
internal sealed class Learner
{
    private const int MostExamples = 8192,
        FewestOfPeriod = 4;
    private const long SampleBytes = 128 << 20;

    /// <summary>
    /// What the first fit may take. The nth moves the weights less and gets an nth, so all together take a few times this.
    /// </summary>
    private const double FirstMicroseconds = 400_000;

    /// <summary>The part of a fit's start that is equal weights, so that a model which was written off can come back.</summary>
    private const double Fresh = 0.02,
        FreshAmongOthers = 0.2;

    private readonly int _models;
    private readonly int _capacity;
    private readonly int _window;
    private readonly BlendObjective? _objective;
    private readonly TransportLoss _transport;
    private readonly EnergyLoss _energy;
    private readonly List<PeriodSample> _periods = [];
    private readonly List<(int Periods, int[] Models, Fit Fit)> _fits = [];

    /// <exception cref="BadInputException">The objective is energy, and these costs have none.</exception>
    public Learner(
        int models,
        RunCosts costs,
        ScoreSettings settings,
        BlendObjective? objective,
        int? window,
        CancellationToken cancellation
    )
    {
        (_models, _objective, _window) = (models, objective, window ?? int.MaxValue);
        (_transport, _energy) = (new(costs, settings, cancellation), new(costs, settings, cancellation));
        _capacity = (int)Math.Min(MostExamples, SampleBytes / (sizeof(double) * (models + 1L) * costs.Geography.Places));
        if (objective == BlendObjective.Energy && !_energy.IsAvailable)
        {
            throw new BadInputException(
                $"This run has no energy, as its cost table would need a repair that is done for up to {EnergyDistances.MostRepaired} "
                    + "locales. Give --objective got, or score with --locales in place of --costs."
            );
        }
    }

    /// <summary>An empty sample for the next period, to be filled and then given to <see cref="Learn"/>.</summary>
    public PeriodSample Begin(int position) => new(position, SampleSize(_periods.Count + 1));

    /// <summary>Takes in a period. No later fit may end before <paramref name="settled"/>.</summary>
    public void Learn(PeriodSample period, long settled)
    {
        if (period.IsEmpty)
        {
            return;
        }

        _periods.Add(period);
        var count = CountUpTo(settled);
        for (var index = 0; index < count; index++)
        {
            _periods[index].Trim(index < count - _window ? 0 : SampleSize(count));
        }
    }

    /// <summary>The weights among some models, from the actuals up to a position in time.</summary>
    /// <param name="last">That position.</param>
    /// <param name="models">The models that have a forecast, ascending.</param>
    /// <param name="rivals">How many such sets of models share this period's solves.</param>
    public Fit WeightsAt(long last, int[] models, int rivals)
    {
        var count = CountUpTo(last);
        var earlier = _fits.Where(one => one.Periods <= count).Reverse().ToList();
        var (periods, _, same) = earlier.Where(one => one.Models.AsSpan().SequenceEqual(models)).DefaultIfEmpty().MaxBy(one => one.Periods);
        if (same is not null && periods == count)
        {
            return same;
        }

        var isRecent = same is { Objective: not null } && periods >= count - 2;
        var fit = FitTo(count, models, isRecent ? same : earlier.DefaultIfEmpty().MaxBy(one => one.Periods).Fit, isRecent, rivals);
        _fits.Add((count, models, fit));
        return fit;
    }

    private int CountUpTo(long position) => _periods.FindLastIndex(period => period.Position <= position) + 1;

    private int SampleSize(int periods) => Math.Max(FewestOfPeriod, _capacity / Math.Clamp(periods, 1, _window));

    private Fit FitTo(int count, int[] models, Fit? before, bool continues, int rivals)
    {
        var periods = _periods[Math.Max(0, count - _window)..count];
        var isThin = periods.Sum(period => period.ThinUnits) > periods.Sum(period => period.Demand) / 2;
        var objective = _objective ?? (isThin && _energy.IsAvailable ? BlendObjective.Energy : BlendObjective.Got);
        var examples = ExamplesOf(periods.SelectMany(period => period.Take(SampleSize(count))).ToList(), models, objective);
        var exposure = new double[_models];
        examples.ForEach(example => Array.ForEach(example.Example.Models, model => exposure[model] += example.Demand));

        // A model with no record yet keeps its equal part.
        var weights = new double[_models];
        Array.ForEach(models, model => weights[model] = 1.0 / models.Length);
        if (examples.Count == 0)
        {
            return new Fit(weights, Objective: null, Last: null, IsThin: false);
        }

        var tested = Array.FindAll(models, model => exposure[model] > 0);
        var start = StartOf(tested, before, continues ? Fresh : FreshAmongOthers);
        var (found, trust) =
            objective == BlendObjective.Energy
                ? (EnergyLoss.Minimise(examples, start, exposure), 1)
                : ByTransport(examples, start, exposure, periods, rivals);
        var kept = continues && before!.Objective == objective ? StartOf(tested, before, fresh: 0) : found;
        foreach (var model in tested)
        {
            weights[model] = ((trust * found[model]) + ((1 - trust) * kept[model])) * tested.Length / models.Length;
        }

        return new Fit(weights, objective, periods[^1].Position, isThin);
    }

    private List<Weighted> ExamplesOf(List<Weighted> sample, int[] models, BlendObjective objective)
    {
        if (objective == BlendObjective.Energy)
        {
            _energy.Prepare(sample);
        }

        return
        [
            .. from weighted in sample
            let among = weighted.Example.Among(model => Array.BinarySearch(models, model) >= 0)
            where among is not null
            select weighted with
            {
                Example = among,
            },
        ];
    }

    /// <summary>A fit that could afford few solves is noisy, so it only partly replaces the weights that many fits have built up.</summary>
    private (double[] Weights, double Trust) ByTransport(
        List<Weighted> examples,
        double[] start,
        double[] exposure,
        List<PeriodSample> periods,
        int rivals
    )
    {
        var places = examples.TakeLast(FewestOfPeriod).Max(example => example.Example.Support);
        var allowance = (periods[^1].Cells + (FirstMicroseconds / TransportLoss.Microseconds(places) / periods.Count)) / rivals;
        var solves = (int)Math.Min(allowance, TransportLoss.Enough(examples.Count));
        var newest = periods[^1].Demand / periods.Sum(period => period.Demand);
        var trust = Math.Min(1, Math.Max(2 * newest, 8.0 * solves / TransportLoss.Enough(examples.Count)));
        return (_transport.Minimise(examples, start, exposure, solves, seed: periods[^1].Position), trust);
    }

    private double[] StartOf(int[] models, Fit? before, double fresh)
    {
        var start = new double[_models];
        Array.ForEach(models, model => start[model] = before?.Weights[model] is > 0 and var weight ? weight : 1.0 / models.Length);
        var total = start.Sum();
        Array.ForEach(models, model => start[model] = ((1 - fresh) * start[model] / total) + (fresh / models.Length));
        return start;
    }
}

/// <summary>The weights for one period and horizon.</summary>
/// <param name="Weights">For every model, with zero for one that has no forecast there.</param>
/// <param name="Objective">Null for equal weights, where there was nothing to learn from.</param>
/// <param name="Last">The position of the newest period that was learnt from.</param>
/// <param name="IsThin">Whether most of that demand lay in thin cells.</param>
internal sealed record Fit(double[] Weights, BlendObjective? Objective, int? Last, bool IsThin);
