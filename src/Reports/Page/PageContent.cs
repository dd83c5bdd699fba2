using GotEval.Client;
using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Reports.Analysis;
using GotEval.Reports.Drawing;
using GotEval.Reports.Findings;
using GotEval.Reports.Markup;
using GotEval.Reports.Parts;
using GotEval.Scoring;
using GotEval.Scoring.Comparing;

namespace GotEval.Reports.Page;

/// <summary>What the page shows. Every list is cut to a fixed length, so the page's size does not grow with the run's.</summary>
internal sealed class PageContent
{
    /// <summary>How a report's page is told from a user's own file.</summary>
    public const string Start = "<!DOCTYPE html><!-- GotEval report -->\n";

    private const int MostModels = 20;

    private readonly RunReport _report;

    private PageContent(RunReport report)
    {
        _report = report;
        Examined = Ranking.FirstOrDefault(standing => standing.Model == (report.Options.Model ?? standing.Model));
        Rows =
        [
            .. Leading(Judgement, report.Options, MostModels)
                .Select(standing => new RankingRow(standing, Judgement.Own(standing.Model), Judgement.Compare(standing.Model, Baseline))),
        ];
        Trends = new Trends(
            report.Results,
            Judgement,
            [
                .. Leading(Judgement, report.Options, LineChart.Pens.Count)
                    .Where(standing => standing.Scored > 0)
                    .Select(standing => standing.Model),
            ]
        );
        Artist = IFlowArtist.For(report.Digest.Geography, report.Options.Outlines);
        Groups = Ledger.GroupBy is null ? null : PartLeads.OfGroups(Judgement);
        Horizons = Judgement.Lead.Rivals.Count > 0 ? PartLeads.OfHorizons(Judgement) : null;
        Products = Examined is null ? [] : Ledger.Contributors.Products(Examined.Model);
        Places = Examined is { Scored: > 0 } ? PlacesOf(Examined.Model) : null;
        Finding = new Finding(this);
    }

    public RunInfo Run => _report.Results.Info;

    public RunMeasures Measures => _report.Results.Measures;

    /// <summary>Those that the run left off too.</summary>
    public MeasureList KnownMeasures => _report.Results.Stored.KnownMeasures;

    public ScoreLedger Ledger => Judgement.Ledger;

    public RunVerdict Verdict => _report.Verdict;

    public Judgement Judgement => Verdict.Judgement;

    public Geography Geography => _report.Digest.Geography;

    public string Metric => Words.MetricOf(Run);

    public string Unit => Words.UnitOf(Run);

    public IReadOnlyList<Standing> Ranking => Judgement.Ranking;

    public string Baseline => Judgement.Baseline;

    /// <summary>The model whose products, locales and cells are shown.</summary>
    public Standing? Examined { get; }

    public IReadOnlyList<RankingRow> Rows { get; }

    public Finding Finding { get; }

    public Trends Trends { get; }

    /// <summary>Null unless the products are grouped.</summary>
    public PartLeads? Groups { get; }

    /// <summary>Null unless several models have scores.</summary>
    public PartLeads? Horizons { get; }

    /// <summary>All that the examined model scored.</summary>
    public List<JudgedProduct> Products { get; }

    /// <summary>Null unless these are some periods of a scorecard.</summary>
    public string? Scorecard => _report.Results.Stored is SlicedRun ? Run.Scorecard : null;

    /// <summary>The periods that have scores, in order of time.</summary>
    public List<Period> ScoredPeriods =>
        field ??= [
            .. _report
                .Results.Periods.Where(row => row.Scored > 0)
                .Select(row => row.Period.GetValueOrDefault())
                .Distinct()
                .Order(Period.Order),
        ];

    /// <summary>What the page is about.</summary>
    public string Subject =>
        (Scorecard, Ledger.Periods) switch
        {
            (null, _) => $"run {Run.Id}",
            (var name, [var first, .., var last]) => $"scorecard {name}, {Words.Label(first.Label)} to {Words.Label(last.Label)}",
            var (name, periods) => $"scorecard {name}, {Words.Label(periods[0].Label)}",
        };

    /// <summary>What sums over several products are counted in.</summary>
    public string Units => Ledger.IsWeighted ? "weighted units" : "units";

    public IFlowArtist Artist { get; }

    /// <summary>Null when the examined model has no plan at hand.</summary>
    public ModelPlaces? Places { get; }

    public IEnumerable<ModelPlaces> OtherPlaces =>
        Rows.Where(row => row.Standing != Examined).Select(row => PlacesOf(row.Standing.Model)).OfType<ModelPlaces>();

    public List<WorstCell> WorstCells { get; } = [];

    /// <summary>The page: one HTML file that needs nothing else.</summary>
    public static async Task<string> RenderAsync(RunReport report, CancellationToken cancellationToken) =>
        await (await GatherAsync(report, cancellationToken)).RenderAsync();

    /// <summary>The page alone. Of more models than it shows, it waits to learn which those are, and reads only their plans.</summary>
    public static async Task<string> RenderAsync(
        RunResults results,
        Task<RunVerdict> verdict,
        ReportOptions options,
        CancellationToken cancellationToken
    )
    {
        if (results.Models.DistinctBy(row => row.Series.Model).Count() <= MostModels)
        {
            return await RenderAsync(await RunReport.ReadAsync(results, verdict, options, cancellationToken), cancellationToken);
        }

        var shown = Leading((await verdict).Judgement, options, MostModels).Select(standing => standing.Model).ToHashSet();
        return await RenderAsync(await RunReport.ReadSomeAsync(await verdict, shown, options, cancellationToken), cancellationToken);
    }

    public static async Task<PageContent> GatherAsync(RunReport report, CancellationToken cancellationToken)
    {
        var (content, results) = (new PageContent(report), report.Results);
        foreach (var key in content.Places is { } places ? content.Ledger.Contributors.Cells(places.Model) : [])
        {
            if (results.Stored.HasPlans(key.Period))
            {
                var cell = await results.ReadCellAsync(key, cancellationToken);
                content.WorstCells.Add(new WorstCell(cell.Score, Flows.Of(cell, content.Geography)));
            }
        }

        return content;
    }

    public async Task<string> RenderAsync() => Start + await Html.RenderAsync<ReportPage>(this);

    /// <summary>A figure of the measure that ranks, with its unit.</summary>
    public string Ranked(double? value) =>
        Judgement.RankBy switch
        {
            RankMeasure.Wape => Words.Percent(value),
            RankMeasure.Energy => $"{Words.Number(value)} {Words.EnergyUnitOf(Run)}",
            _ => Distance(value),
        };

    public string Distance(double? value) => $"{Words.Number(value)} {Unit}";

    /// <summary>The side whose absent rows give a locale most of its cost, if one's do.</summary>
    /// <remarks>Sales files leave out their zeros, so absent actuals count only where something else speaks for an outage.</remarks>
    public string? LacksRowsIn(LocaleFlow locale) =>
        locale.Sums.CostOfNoForecast > locale.Cost / 2 ? "the forecasts"
        : locale.Sums.CostOfNoActual > locale.Cost / 2
        && Run.Settings.AbsentActuals is null
        && (locale.Actual == 0 || locale.Excess.StandsOut || _report.Results.Stored.Summary.Silences.Any(one => one.Locale == locale.Index))
            ? "the actuals"
        : null;

    /// <summary>The locales that a model forecasts too high at one horizon and too low at another, which their sum would hide.</summary>
    public List<LocaleFlow> Turning(string model) =>
        Judgement.Own(model).Rows is [_, _, ..] horizons
            ?
            [
                .. horizons
                    .SelectMany(row => _report.Digest.FlowsOf(row.Series).Locales.Where(locale => locale.Lean != Lean.None))
                    .GroupBy(locale => locale.Index)
                    .Where(leans => leans.DistinctBy(locale => locale.Lean).Count() > 1)
                    .Select(leans => leans.First()),
            ]
            : [];

    /// <summary>The best models, with room kept for the baseline and the examined one.</summary>
    private static IEnumerable<Standing> Leading(Judgement judgement, ReportOptions options, int count)
    {
        var all = judgement.Ranking;
        var kept = all.Where(standing => standing.Model == judgement.Baseline || standing.Model == options.Model)
            .Union(all)
            .Take(count)
            .ToList();
        return all.Where(kept.Contains);
    }

    private ModelPlaces? PlacesOf(string model)
    {
        var rounds = _report
            .Results.Periods.Where(row => row.Series.Model == model && row.Scored > 0)
            .Select(row => row.Period.GetValueOrDefault())
            .ToList();
        var withPlans = rounds.FindAll(_report.Results.Stored.HasPlans);
        var (periods, all) = (withPlans.Distinct().Count(), rounds.Distinct().Count());
        return periods == 0
            ? null
            : new(
                model,
                _report.Digest.FlowsOf(model, (double)withPlans.Count / periods),
                withPlans.Count,
                periods < all ? (periods, all) : null
            );
    }
}

internal sealed record RankingRow(Standing Standing, Pooled Own, Comparison Against);

/// <summary>A model's flows over all its cells, which cover so many pairs of period and horizon.</summary>
/// <remarks>A scorecard may have plans for only some of its periods.</remarks>
internal sealed record ModelPlaces(string Model, Flows Flows, int Rounds, (int Kept, int All)? Periods);

internal sealed record WorstCell(CellScore Score, Flows Flows);
