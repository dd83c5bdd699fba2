using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Scoring.Comparing;
using GotEval.Storage.Formats;

namespace GotEval.Reports.Tables;

/// <summary>The columns of a report's tables. Users' scripts rely on them: add at the end, and never rename.</summary>
/// <param name="metric">The name of the score's column, which is <c>got</c> only for a solver that computes it.</param>
internal sealed class ReportTables(string metric)
{
    public Table<ComparisonRow> Comparison(IEnumerable<ComparisonRow> rows) =>
        new Columns<ComparisonRow>()
            .Text("model", row => row.Standing.Model)
            .Text("horizon", row => row.Horizon)
            .Number("rank", row => row.Standing.Rank)
            .Number("wape_rank", row => row.Standing.WapeRank)
            .Count("cells", row => row.Standing.Own.Cells)
            .Count("scored", row => row.Standing.Own.Scored)
            .Number("coverage", row => row.Standing.Coverage)
            .Text("baseline", row => row.Against.Rival)
            .Number("baseline_coverage", row => row.BaselineCoverage)
            .Count("shared_cells", row => row.Against.Sums.Cells)
            .Number(metric, row => row.Against.Score)
            .Number($"baseline_{metric}", row => row.Against.RivalScore)
            .Number("skill", row => row.Against.Skill)
            .Number("difference", row => row.Against.Difference)
            .Number("difference_low", row => row.Against.Interval?.Low)
            .Number("difference_high", row => row.Against.Interval?.High)
            .Text("verdict", row => Json.NameOf(row.Against.Verdict))
            .Text("resampled", row => row.Against.Interval is { } interval ? Json.NameOf(interval.Resampled) : null)
            .Number("blocks", row => row.Against.Interval?.Blocks)
            .Number("wape", row => row.Against.Wape)
            .Number("baseline_wape", row => row.Against.RivalWape)
            .Over(rows);

    public Table<LocaleRow> Locales(IEnumerable<LocaleRow> rows) =>
        new Columns<LocaleRow>()
            .Text("model", row => row.Series.Model)
            .Text("horizon", row => row.Series.Horizon)
            .Text("locale", row => row.Of.Locale.Id)
            .Text("name", row => row.Of.Locale.Name)
            .Number("actual", row => row.Of.Actual)
            .Number("surplus", row => row.Of.Surplus)
            .Number("deficit", row => row.Of.Deficit)
            .Number("cost_out", row => row.Of.CostOut)
            .Number("cost_in", row => row.Of.CostIn)
            .Number("cost", row => row.Of.Cost)
            .Number("cost_share", row => row.All.ShareOf(row.Of.Cost))
            .Number($"{metric}_added", row => row.Of.Cost / row.All.Actual)
            .Over(rows);

    public Table<LaneRow> Lanes(IEnumerable<LaneRow> rows) =>
        new Columns<LaneRow>()
            .Text("model", row => row.Series.Model)
            .Text("horizon", row => row.Series.Horizon)
            .Text("from", row => row.From?.Id)
            .Text("to", row => row.To?.Id)
            .Count("lanes", row => row.Lanes)
            .Number("units", row => row.Units)
            .Number("unit_cost", row => row.UnitCost)
            .Number("cost", row => row.Cost)
            .Number("cost_share", row => row.All.ShareOf(row.Cost))
            .Number($"{metric}_added", row => row.Cost / row.All.Actual)
            .Over(rows);

    public Table<PeriodContribution> Products(IEnumerable<PeriodContribution> rows) =>
        new Columns<PeriodContribution>()
            .Text("model", row => row.Series.Model)
            .Text("horizon", row => row.Series.Horizon)
            .Text("period", row => row.Period.Label)
            .Count("rank", row => row.Rank)
            .Text("product", row => row.Of.Product)
            .Number("actual_total", row => row.Of.Actual)
            .Number("cost", row => row.Of.Cost)
            .Number("cost_share", row => row.Of.CostShare)
            .Number(metric, row => row.Of.Score)
            .Number($"{metric}_added", row => row.Of.Added)
            .Over(rows);
}

internal sealed record ComparisonRow(string Horizon, Standing Standing, double? BaselineCoverage, Comparison Against);

internal sealed record LocaleRow(Series Series, Flows All, LocaleFlow Of);

/// <summary>One lane, or with no ends the sum of those that are not listed.</summary>
internal sealed record LaneRow(Series Series, Flows All, Locale? From, Locale? To, int Lanes, double Units, double UnitCost, double Cost);
