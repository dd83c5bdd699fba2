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

    private const int MostOtherMaps = 5;

    private readonly RunReport _report;

    private PageContent(RunReport report)
    {
        _report = report;
        Examined = Ranking.FirstOrDefault(standing => standing.Model == (report.Options.Model ?? standing.Model));
        Rows =
        [
            .. Leading(MostModels)
                .Select(standing => new RankingRow(standing, Judgement.Own(standing.Model), Judgement.Compare(standing.Model, Baseline))),
        ];
        Trends = new Trends(
            report.Results,
            Ledger,
            [.. Leading(LineChart.Pens.Count).Where(standing => standing.Scored > 0).Select(standing => standing.Model)]
        );
        Artist = IFlowArtist.For(report.Digest.Geography, report.Options.Outlines);
        Groups = Ledger.GroupBy is null ? null : new GroupLeads(Judgement);
        Places = Examined is { Scored: > 0 } && RoundsOf(Examined.Model) > 0 ? PlacesOf(Examined.Model) : null;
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
    public GroupLeads? Groups { get; }

    public IFlowArtist Artist { get; }

    /// <summary>Null when the examined model has no scored cell.</summary>
    public ModelPlaces? Places { get; }

    public IEnumerable<ModelPlaces> OtherPlaces =>
        Rows.Select(row => row.Standing)
            .Where(standing => standing != Examined && RoundsOf(standing.Model) > 0)
            .Take(MostOtherMaps)
            .Select(standing => PlacesOf(standing.Model));

    public List<WorstCell> WorstCells { get; } = [];

    /// <summary>The page: one HTML file that needs nothing else.</summary>
    public static async Task<string> RenderAsync(RunReport report, CancellationToken cancellationToken) =>
        await (await GatherAsync(report, cancellationToken)).RenderAsync();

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

    public string Distance(double? value) => $"{Words.Number(value)} {Unit}";

    /// <summary>The best models, with room kept for the baseline and the examined one.</summary>
    private IEnumerable<Standing> Leading(int count)
    {
        var kept = Ranking.Where(standing => standing.Model == Baseline || standing == Examined).Union(Ranking).Take(count).ToList();
        return Ranking.Where(kept.Contains);
    }

    private ModelPlaces PlacesOf(string model) => new(model, _report.Digest.FlowsOf(model), RoundsOf(model));

    private int RoundsOf(string model) =>
        _report.Results.Periods.Count(row =>
            row.Series.Model == model && row.Scored > 0 && _report.Results.Stored.HasPlans(row.Period.GetValueOrDefault())
        );
}

internal sealed record RankingRow(Standing Standing, Pooled Own, Comparison Against);

/// <summary>A model's flows over all its cells, which cover so many pairs of period and horizon.</summary>
internal sealed record ModelPlaces(string Model, Flows Flows, int Rounds);

internal sealed record WorstCell(CellScore Score, Flows Flows);
