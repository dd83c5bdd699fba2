using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Scoring.Demand;
using GotEval.Scoring.Measures;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;

namespace GotEval.Scoring;

/// <summary>The measures of one run, with their figures laid side by side in one row.</summary>
internal sealed class RunMeasures
{
    /// <summary>Raise this when the same cell would get other figures for a reason outside the solvers.</summary>
    private const int Revision = 2;

    private readonly (Measure Measure, int Start, int Count)[] _parts;

    public RunMeasures(ScoreSettings settings, IReadOnlyList<Measure> measures)
    {
        (Settings, Measures) = (settings, measures);
        Stored = [.. measures.SelectMany(measure => measure.Stored)];
        Columns = [.. measures.SelectMany(measure => measure.Columns)];
        Rollups = [.. measures.SelectMany(measure => measure.Rollups)];
        Sums = [.. Rollups.OfType<SumRollup>()];
        Sampled = [.. Rollups.OfType<SpreadRollup>().Select(spread => spread.Stored).Distinct()];
        Aggregated = [.. Rollups.Select(rollup => rollup.Name)];
        _parts =
        [
            .. measures
                .Where(measure => measure.Stored.Count > 0)
                .Select(measure => (measure, Array.IndexOf(Stored, measure.Stored[0]), measure.Stored.Count)),
        ];
    }

    public ScoreSettings Settings { get; }

    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>The names of a cell's figures.</summary>
    public string[] Stored { get; }

    /// <summary>The names of an aggregate's figures.</summary>
    public string[] Aggregated { get; }

    public IReadOnlyList<CellColumn> Columns { get; }

    public IReadOnlyList<Rollup> Rollups { get; }

    public SumRollup[] Sums { get; }

    /// <summary>The stored figures whose spread some rollup needs.</summary>
    public string[] Sampled { get; }

    /// <summary>The most locales that can be scored.</summary>
    public int MostLocales =>
        Math.Min(TransportSolvers.MaxLocales(Settings.Solver), CostMatrix.MaxLocales - Measures.Max(measure => measure.SpareLocales));

    /// <summary>
    /// The same for locales times steps. The solvers with no limit of their own never write that table out, but a depot does.
    /// </summary>
    public int MostPlaces => MostLocales == CostMatrix.MaxLocales ? SubPeriods.MostPlaces : MostLocales;

    /// <summary>All that decides a cell's figures besides its demand and costs. Results are reused only where it is the same.</summary>
    public string Method => field ??= MethodWith(Stored);

    /// <summary>The same as the second release had it. Its cells lack only a figure that needs no solver.</summary>
    public string SecondReleaseMethod => field ??= MethodWith(Stored.Where(name => name != ThinDemand.Shown));

    /// <summary>Starts a cell's row afresh, with the figures that need no solver.</summary>
    public void FromDemand(CellDemand demand, Span<double> row)
    {
        row.Fill(double.NaN);
        foreach (var (measure, start, count) in _parts)
        {
            measure.FromDemand(demand, row.Slice(start, count));
        }
    }

    public void FromSolver(SolvedCell cell, Span<double> row)
    {
        foreach (var (measure, start, count) in _parts)
        {
            measure.FromSolver(cell, row.Slice(start, count));
        }
    }

    /// <summary>The steps that work on many cells at once, each with its part of a row.</summary>
    public List<(IBatchStep Step, Range Part)> StartBatch(RunCosts costs) =>
        [
            .. from part in _parts
            let step = part.Measure.StartBatch(costs, Settings)
            where step is not null
            select (step, part.Start..(part.Start + part.Count)),
        ];

    private string MethodWith(IEnumerable<string> stored) =>
        string.Join('|', MethodParts().Concat(stored).Select(part => Convert.ToString(part, CultureInfo.InvariantCulture)));

    private IEnumerable<object?> MethodParts() =>
        [
            Revision,
            TransportSolvers.Revision,
            Settings.Solver,
            Settings.Lambda,
            Settings.CostScale,
            Settings.Tolerance,
            Settings.MaxIterations,
            Settings.CommonLocales,
            Settings.AbsentForecasts ?? AbsentRule.Zero,
            Settings.AbsentActuals ?? AbsentRule.Zero,
            .. Measures.SelectMany(measure => measure.Settings).Select(setting => (object?)setting.Read(Settings)),
        ];
}
