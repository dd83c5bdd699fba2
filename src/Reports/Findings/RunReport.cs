using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Reports.Tables;

namespace GotEval.Reports.Findings;

/// <summary>
/// A run's report: which model is better, where it is wrong, and whether that is noise. The way in for the CLI and the API.
/// </summary>
internal sealed class RunReport
{
    private const int LanesListed = 100;
    private const int ProductsListed = 100;

    private readonly ReportTables _tables;

    private RunReport(RunVerdict verdict, RunDigest digest, ReportOptions options)
    {
        (Verdict, Digest, Options) = (verdict, digest, options);
        _tables = ReportTables.For(Results.Info);
    }

    public RunVerdict Verdict { get; }

    public RunDigest Digest { get; }

    public ReportOptions Options { get; }

    public RunResults Results => Verdict.Results;

    /// <exception cref="BadInputException">The options name a model, a measure or a column that the run lacks.</exception>
    public static Task<RunReport> ReadAsync(RunResults results, ReportOptions options, CancellationToken cancellationToken) =>
        ReadAsync(results, RunVerdict.ReadAsync(results, options, cancellationToken), options, cancellationToken);

    /// <summary>Reads the plans while the verdict is being reached from the scores.</summary>
    public static async Task<RunReport> ReadAsync(
        RunResults results,
        Task<RunVerdict> verdict,
        ReportOptions options,
        CancellationToken cancellationToken
    )
    {
        var digest = verdict.IsFaulted ? null : await RunDigest.ReadAsync(results, models: null, cancellationToken);
        return new RunReport(await verdict, digest!, options);
    }

    /// <summary>Reads the plans of some models only, so it serves a page and no table of locales or lanes.</summary>
    public static async Task<RunReport> ReadSomeAsync(
        RunVerdict verdict,
        IReadOnlySet<string> models,
        ReportOptions options,
        CancellationToken cancellationToken
    ) => new(verdict, await RunDigest.ReadAsync(verdict.Results, models, cancellationToken), options);

    public Table<ModelComparison> ComparisonTable() => _tables.Comparison(Verdict.Judgement.Rows());

    public Table<LocaleRow> LocaleTable(Func<Series, bool>? only = null) =>
        _tables.Locales(
            Scored(only)
                .SelectMany(series =>
                {
                    var flows = Digest.FlowsOf(series);
                    var ranks = flows
                        .Locales.Where(locale => locale.Excess != default)
                        .OrderByDescending(locale => (locale.Excess.StandsOut, locale.Lean != Lean.None, locale.Excess.Strength))
                        .Index()
                        .ToDictionary(one => one.Item, one => (int?)one.Index + 1);
                    return flows.Locales.Select(locale => new LocaleRow(series, flows, locale, ranks.GetValueOrDefault(locale)));
                })
        );

    public Table<LaneRow> LaneTable(Func<Series, bool>? only = null) => _tables.Lanes(Scored(only).SelectMany(LanesOf));

    public Table<PeriodContribution> ProductTable(Func<Series, bool>? only = null) => _tables.Products(Scored(only).SelectMany(ProductsOf));

    /// <summary>Over all horizons and periods, since one period seldom tells a fault from chance.</summary>
    public Table<ExcessRow> ExcessTable(Func<Series, bool>? only = null) =>
        _tables.Excess(
            from model in Scored(only).Select(series => series.Model).Distinct()
            from product in Verdict
                .Judgement.Ledger.Contributors.Products(model)
                .Where(product => product.Excess != default)
                .OrderByDescending(product => product.Excess.Order)
                .Take(ProductsListed)
                .Index()
            select new ExcessRow(model, product.Index + 1, product.Item)
        );

    private IEnumerable<Series> Scored(Func<Series, bool>? only) =>
        Results.Models.Where(row => row.ActualTotal > 0).Select(row => row.Series).Where(only ?? (_ => true));

    private IEnumerable<PeriodContribution> ProductsOf(Series series) =>
        from period in Verdict.Judgement.Ledger.Periods
        from product in Verdict.Judgement.Ledger.Contributors.Products(series, period).Index()
        select new PeriodContribution(series, period, product.Index + 1, product.Item);

    private IEnumerable<LaneRow> LanesOf(Series series)
    {
        var flows = Digest.FlowsOf(series);
        var lanes = flows.Lanes.ToList();
        foreach (var lane in lanes.Take(LanesListed))
        {
            yield return new LaneRow(series, flows, lane.From.Locale, lane.To.Locale, 1, lane.Units, lane.UnitCost, lane.Cost);
        }

        var rest = lanes.Skip(LanesListed).ToList();
        var (units, cost) = (rest.Sum(lane => lane.Units) + flows.Unowned.Units, rest.Sum(lane => lane.Cost) + flows.Unowned.Cost);
        if (cost > 0)
        {
            yield return new LaneRow(series, flows, null, null, rest.Count, units, cost / units, cost);
        }
    }
}
