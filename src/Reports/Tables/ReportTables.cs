using GotEval.Contracts;
using GotEval.Reports.Analysis;
using GotEval.Reports.Markup;
using GotEval.Scoring.Comparing;
using GotEval.Storage.Formats;

namespace GotEval.Reports.Tables;

/// <summary>The columns of a report's tables. Users' scripts rely on them: add at the end, and never rename.</summary>
/// <param name="metric">The name of the score's column, which is <c>got</c> only for a solver that computes it.</param>
internal sealed class ReportTables(string metric)
{
    public static ReportTables For(RunInfo run) => new(Words.MetricOf(run).ToLowerInvariant());

    public Table<ModelComparison> Comparison(IEnumerable<ModelComparison> rows) =>
        new Columns<ModelComparison>()
            .Text("model", row => row.Model)
            .Text("horizon", row => row.Horizon)
            .Number("rank", row => row.Rank)
            .Number("wape_rank", row => row.WapeRank)
            .Count("cells", row => row.Cells)
            .Count("scored", row => row.Scored)
            .Number("coverage", row => row.Coverage)
            .Text("baseline", row => row.Baseline)
            .Number("baseline_coverage", row => row.BaselineCoverage)
            .Count("shared_cells", row => row.SharedCells)
            .Number(metric, row => row.Score.Model)
            .Number($"baseline_{metric}", row => row.Score.Baseline)
            .Number("skill", row => row.Score.Skill)
            .Number("difference", row => row.Score.Amount)
            .Number("difference_low", row => row.Score.Low)
            .Number("difference_high", row => row.Score.High)
            .Text("verdict", row => Json.NameOf(row.Verdict))
            .Text("resampled", row => row.Score.Resampled?.Unit)
            .Number("blocks", row => row.Score.Resampled?.Blocks)
            .Number("wape", row => row.Wape.Model)
            .Number("baseline_wape", row => row.Wape.Baseline)
            .Number("energy", row => row.Energy.Model)
            .Number("baseline_energy", row => row.Energy.Baseline)
            .Number("energy_rank", row => row.EnergyRank)
            .Number("energy_difference", row => row.Energy.Amount)
            .Number("energy_difference_low", row => row.Energy.Low)
            .Number("energy_difference_high", row => row.Energy.High)
            .Text("energy_verdict", row => row.EnergyVerdict is { } verdict ? Json.NameOf(verdict) : null)
            .Text("caveat", row => row.Caveats.Count > 0 ? string.Join(' ', row.Caveats.Select(Json.NameOf)) : null)
            .Number("demand_coverage", row => row.DemandCoverage)
            .Number("wape_difference", row => row.Wape.Amount)
            .Number("wape_difference_low", row => row.Wape.Low)
            .Number("wape_difference_high", row => row.Wape.High)
            .Text("wape_verdict", row => Json.NameOf(row.WapeVerdict))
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
            .Text("lean", row => row.Of.Lean == Lean.None ? null : Words.Style(row.Of.Lean))
            .Number("excess_rank", row => row.ExcessRank)
            .Number("excess_ratio", row => row.Of.Excess.Ratio)
            .Count("stands_out", row => row.Of.Excess.StandsOut ? 1 : 0)
            .Number("cost_no_forecast_row", row => row.Of.Sums.CostOfNoForecast)
            .Number("cost_no_actual_row", row => row.Of.Sums.CostOfNoActual)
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

    public Table<ExcessRow> Excess(IEnumerable<ExcessRow> rows) =>
        new Columns<ExcessRow>()
            .Text("model", row => row.Model)
            .Count("excess_rank", row => row.Rank)
            .Text("product", row => row.Product.Of.Product)
            .Number("actual_total", row => row.Product.Of.Actual)
            .Number("cost_share", row => row.Product.Of.CostShare)
            .Number(metric, row => row.Product.Of.Score)
            .Number($"{metric}_usual", row => row.Product.Excess.Expected / row.Product.Of.Actual)
            .Number("excess_ratio", row => row.Product.Excess.Ratio)
            .Count("stands_out", row => row.Product.Excess.StandsOut ? 1 : 0)
            .Over(rows);
}

internal sealed record ExcessRow(string Model, int Rank, JudgedProduct Product);

internal sealed record PeriodContribution(Series Series, Period Period, int Rank, Contribution Of);

internal sealed record LocaleRow(Series Series, Flows All, LocaleFlow Of, int? ExcessRank);

/// <summary>One lane, or with no ends the sum of those that are not listed and of what belongs to no locale.</summary>
internal sealed record LaneRow(Series Series, Flows All, Locale? From, Locale? To, int Lanes, double Units, double UnitCost, double Cost);
