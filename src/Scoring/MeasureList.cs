using System.Runtime.CompilerServices;
using GotEval.Contracts;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Scoring;

/// <summary>The measures that GotEval knows. Stored columns, tables, aggregates, options and the page all follow from this list.</summary>
internal sealed class MeasureList(IReadOnlyList<Measure> all)
{
    private readonly ConditionalWeakTable<ScoreSettings, RunMeasures> _inUse = [];

    /// <summary>In the order of their columns, which users' scripts rely on: add at the end.</summary>
    public static MeasureList Standard { get; } =
        new([
            new Got(),
            new Emd(),
            new Totals(),
            new Wape(),
            new Bias(),
            new Proof(),
            new UntidyLocales(),
            new Mae(),
            new Rmse(),
            new Sinkhorn(),
            new NoiseFloor(),
            new TotalCost(),
            new Energy(),
            new Coverage(),
            new ThinDemand(),
            new Timing(),
            new Unforecast(),
        ]);

    public IReadOnlyList<Measure> All => all;

    public IEnumerable<Setting> Settings => all.SelectMany(measure => measure.Settings);

    /// <summary>The measures that apply under some settings.</summary>
    public RunMeasures For(ScoreSettings settings) =>
        _inUse.GetOrAdd(
            settings,
            static (settings, all) => new RunMeasures(settings, [.. all.Where(measure => measure.AppliesTo(settings))]),
            all
        );

    /// <exception cref="BadInputException">A setting is out of range.</exception>
    public void Check(ScoreSettings settings)
    {
        if (!TransportSolvers.Names.Contains(settings.Solver))
        {
            throw new BadInputException(
                $"There is no solver '{settings.Solver}'. Set --solver to one of: {string.Join(", ", TransportSolvers.Names)}."
            );
        }

        Setting.Require("--lambda", settings.Lambda, x => x > 0, "a number above zero, such as 50");
        Setting.Require("--cost-scale", settings.CostScale, x => x > 0, "a number above zero, in the unit of the costs");
        Setting.Require("--tolerance", settings.Tolerance, x => x is > 0 and < 1, "a number between 0 and 1, such as 1e-9");
        Setting.Require("--max-iterations", settings.MaxIterations, x => x >= 1, "a whole number from 1 up");
        foreach (var measure in all)
        {
            measure.Check(settings);
        }
    }
}
