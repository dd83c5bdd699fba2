using GotEval.Contracts;
using GotEval.Solvers;

namespace GotEval.Reports.Tables;

/// <summary>The columns of the result tables. Users' scripts rely on them: add at the end, and never rename.</summary>
internal static class ResultTables
{
    public static Table<CellScore> Scores(ScoreSettings settings, IEnumerable<CellScore> rows) =>
        new Columns<CellScore>()
            .Text("model", cell => cell.Key.Series.Model)
            .Text("horizon", cell => cell.Key.Series.Horizon)
            .Text("product", cell => cell.Key.Product)
            .Text("period", cell => cell.Key.Period.Label)
            .Text("status", cell => Json.NameOf(cell.Status))
            .Number("got", cell => cell.Got)
            .Number("emd", cell => cell.Emd)
            .Number("forecast_total", cell => cell.ForecastTotal)
            .Number("actual_total", cell => cell.ActualTotal)
            .Number("wape", cell => cell.Wape)
            .Number("bias", cell => cell.Bias)
            .Number("gap", cell => cell.Gap)
            .Number("marginal_error", cell => cell.MarginalError)
            .Count("missing_locales", cell => cell.MissingLocales)
            .Count("unknown_locales", cell => cell.UnknownLocales)
            .Count("clipped", cell => cell.Clipped)
            .Number("mae", cell => cell.Mae)
            .Number("rmse", cell => cell.Rmse)
            .Text("reason", cell => cell.Reason)
            .Number("sinkhorn", cell => cell.Sinkhorn, when: settings.Objective == Objective.Entropy)
            .Number("got_floor", cell => cell.GotFloor, when: settings.NoiseDraws > 0)
            .Number("got_excess", cell => cell.GotExcess, when: settings.NoiseDraws > 0)
            .Number("total_cost", cell => cell.TotalCost, when: settings.ChargesVolume)
            .Over(rows);

    public static Table<Aggregate> Periods(ScoreSettings settings, IEnumerable<Aggregate> rows) =>
        Aggregates(settings, byPeriod: true).Over(rows);

    public static Table<Aggregate> Models(ScoreSettings settings, IEnumerable<Aggregate> rows) =>
        Aggregates(settings, byPeriod: false).Over(rows);

    public static Table<PlanLane> Plan(CellPlan plan) =>
        new Columns<PlanLane>()
            .Text("from", lane => lane.From)
            .Text("to", lane => lane.To)
            .Number("share", lane => lane.Share)
            .Number("units", lane => lane.Units)
            .Number("cost", lane => lane.Cost)
            .Over(plan.Lanes);

    private static Columns<Aggregate> Aggregates(ScoreSettings settings, bool byPeriod) =>
        new Columns<Aggregate>()
            .Text("model", row => row.Series.Model)
            .Text("horizon", row => row.Series.Horizon)
            .Text("period", row => row.Period?.Label, when: byPeriod)
            .Count("cells", row => row.Cells)
            .Count("scored", row => row.Scored)
            .Number("actual_total", row => row.ActualTotal)
            .Number("got_weighted", row => row.GotWeighted)
            .Number("got_mean", row => row.GotMean)
            .Number("got_median", row => row.GotMedian)
            .Number("got_p90", row => row.GotP90)
            .Number("emd_weighted", row => row.EmdWeighted)
            .Number("wape", row => row.Wape)
            .Number("bias", row => row.Bias)
            .Number("mae", row => row.Mae)
            .Number("rmse", row => row.Rmse)
            .Number("sinkhorn_weighted", row => row.SinkhornWeighted, when: settings.Objective == Objective.Entropy)
            .Number("got_floor_weighted", row => row.GotFloorWeighted, when: settings.NoiseDraws > 0)
            .Number("got_excess_weighted", row => row.GotExcessWeighted, when: settings.NoiseDraws > 0)
            .Number("total_cost", row => row.TotalCost, when: settings.ChargesVolume)
            .Count("uncosted", row => row.Uncosted, when: settings.ChargesVolume);
}
