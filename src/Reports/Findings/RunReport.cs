using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Reports.Markup;
using GotEval.Reports.Tables;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Findings;

/// <summary>
/// A run's report: which model is better, where it is wrong, and whether that is noise. The way in for the CLI and the API.
/// </summary>
internal sealed class RunReport
{
    /// <summary>The horizon of the rows that pool all horizons.</summary>
    private const string AllHorizons = "all";
    private const int LanesListed = 100;
    private const int ProductsListed = 10;

    private readonly ReportTables _tables;

    private RunReport(RunDigest digest, ReportOptions options)
    {
        (Digest, Options) = (digest, options);
        _tables = new ReportTables(Words.MetricOf(digest.Results.Info).ToLowerInvariant());
        Ranking = Standings.Of(digest.Ledger, digest.Results.Models, digest.Ledger.Horizons);
    }

    public RunDigest Digest { get; }

    public ReportOptions Options { get; }

    /// <summary>Over all horizons, the best first.</summary>
    public IReadOnlyList<Standing> Ranking { get; }

    public string Baseline => Options.Baseline ?? (Ranking is [var best, ..] ? best.Model : "");

    /// <exception cref="BadInputException">The options name a model that the run lacks.</exception>
    public static async Task<RunReport> ReadAsync(RunResults results, ReportOptions options, CancellationToken cancellationToken)
    {
        options.Check(results.Models.Select(row => row.Series));
        return new RunReport(await RunDigest.ReadAsync(results, cancellationToken), options);
    }

    public Table<ComparisonRow> ComparisonTable(Func<Series, bool>? only = null) =>
        _tables.Comparison(CompareAll().Where(row => only?.Invoke(new Series(row.Standing.Model, row.Horizon)) ?? true));

    public Table<LocaleRow> LocaleTable(Func<Series, bool>? only = null) =>
        _tables.Locales(
            Scored(only)
                .SelectMany(series =>
                {
                    var flows = Digest.FlowsOf(series);
                    return flows.Locales.Select(locale => new LocaleRow(series, flows, locale));
                })
        );

    public Table<LaneRow> LaneTable(Func<Series, bool>? only = null) => _tables.Lanes(Scored(only).SelectMany(LanesOf));

    public Table<PeriodContribution> ProductTable(Func<Series, bool>? only = null) =>
        _tables.Products(Scored(only).SelectMany(series => Contributors.ByPeriod(Digest.Ledger, series, ProductsListed)));

    private IEnumerable<Series> Scored(Func<Series, bool>? only) =>
        Digest.Results.Models.Where(row => row.Scored > 0).Select(row => row.Series).Where(only ?? (_ => true));

    private IEnumerable<ComparisonRow> CompareAll()
    {
        var ledger = Digest.Ledger;
        return ledger.Horizons is [var only]
            ? Compare(only, Ranking, ledger.Horizons)
            : Compare(AllHorizons, Ranking, ledger.Horizons)
                .Concat(
                    ledger.Horizons.SelectMany(horizon =>
                        Compare(horizon, Standings.Of(ledger, Digest.Results.Models, [horizon]), [horizon])
                    )
                );
    }

    private IEnumerable<ComparisonRow> Compare(string label, IReadOnlyList<Standing> ranking, IReadOnlyList<string> horizons)
    {
        var coverage = ranking.FirstOrDefault(standing => standing.Model == Baseline) is { } baseline ? baseline.Coverage : 0;
        return ranking.Select(standing => new ComparisonRow(
            label,
            standing,
            coverage,
            Comparison.Of(Digest.Ledger, standing.Model, Baseline, horizons)
        ));
    }

    private IEnumerable<LaneRow> LanesOf(Series series)
    {
        var flows = Digest.FlowsOf(series);
        var lanes = flows.Lanes.ToList();
        foreach (var lane in lanes.Take(LanesListed))
        {
            yield return new LaneRow(series, flows, lane.From.Locale, lane.To.Locale, 1, lane.Units, lane.UnitCost, lane.Cost);
        }

        if (lanes.Skip(LanesListed).ToList() is { Count: > 0 } rest)
        {
            var (units, cost) = (rest.Sum(lane => lane.Units), rest.Sum(lane => lane.Cost));
            yield return new LaneRow(series, flows, null, null, rest.Count, units, cost / units, cost);
        }
    }
}
