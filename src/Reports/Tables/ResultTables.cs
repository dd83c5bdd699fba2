using GotEval.Contracts;
using GotEval.Contracts.Scores;
using GotEval.Scoring;
using GotEval.Scoring.Measuring;
using GotEval.Storage.Formats;

namespace GotEval.Reports.Tables;

/// <summary>The columns of the result tables. Users' scripts rely on them: add at the end, and never rename.</summary>
internal static class ResultTables
{
    /// <summary>The measure whose column was released just before <c>reason</c>.</summary>
    private const string BeforeReason = "rmse";

    public static Table<CellScore> Scores(RunMeasures measures, IEnumerable<CellScore> rows) =>
        new([.. Lines(measures, []).Columns.Select(column => column.Through<CellScore>(ScoreLine.Of))], rows);

    /// <summary>The same table as <see cref="Scores"/>, with no object for a row.</summary>
    public static Table<ScoreLine> Lines(RunMeasures measures, IEnumerable<ScoreLine> rows)
    {
        var columns = new Columns<ScoreLine>()
            .Text("model", cell => cell.Key.Series.Model)
            .Text("horizon", cell => cell.Key.Series.Horizon)
            .Text("product", cell => cell.Key.Product)
            .Text("period", cell => cell.Key.Period.Label)
            .Text("status", cell => Json.NameOf(cell.Status));
        foreach (var (name, read, kind) in measures.Columns)
        {
            columns.Figure(name, cell => read(cell.Figures), kind).Text("reason", cell => cell.Reason, when: name == BeforeReason);
        }

        return columns.Over(rows);
    }

    public static Table<Aggregate> Periods(RunMeasures measures, IEnumerable<Aggregate> rows) =>
        Aggregates(measures, byPeriod: true).Over(rows);

    public static Table<Aggregate> Models(RunMeasures measures, IEnumerable<Aggregate> rows) =>
        Aggregates(measures, byPeriod: false).Over(rows);

    /// <summary>The columns of the models' table, with the group after the horizon.</summary>
    public static Table<GroupAggregate> Groups(RunMeasures measures, IEnumerable<GroupAggregate> rows)
    {
        var columns = Models(measures, []).Columns.Select(column => column.Through<GroupAggregate>(row => row.Aggregate)).ToList();
        columns.Insert(2, new TextColumn<GroupAggregate>("group", row => row.Group));
        return new(columns, rows);
    }

    public static Table<PlanLane> Plan(CellPlan plan) =>
        new Columns<PlanLane>()
            .Text("from", lane => lane.From)
            .Text("to", lane => lane.To)
            .Number("share", lane => lane.Share)
            .Number("units", lane => lane.Units)
            .Number("cost", lane => lane.Cost)
            .Text("from_period", lane => lane.FromPeriod?.Label, when: plan.Lanes is [{ FromPeriod: not null }, ..])
            .Text("to_period", lane => lane.ToPeriod?.Label, when: plan.Lanes is [{ ToPeriod: not null }, ..])
            .Over(plan.Lanes);

    private static Columns<Aggregate> Aggregates(RunMeasures measures, bool byPeriod)
    {
        var columns = new Columns<Aggregate>()
            .Text("model", row => row.Series.Model)
            .Text("horizon", row => row.Series.Horizon)
            .Text("period", row => row.Period?.Label, when: byPeriod)
            .Count("cells", row => row.Cells)
            .Count("scored", row => row.Scored)
            .Number("actual_total", row => row.ActualTotal);
        foreach (var rollup in measures.Rollups.Where(rollup => rollup.IsColumn))
        {
            columns.Figure(rollup.Name, rollup.Of, rollup.Kind);
        }

        return columns;
    }

    private static Columns<TRow> Figure<TRow>(this Columns<TRow> columns, string name, Func<TRow, double?> read, FigureKind kind) =>
        kind switch
        {
            FigureKind.Count => columns.Count(name, row => (long)read(row).GetValueOrDefault()),
            FigureKind.OptionalCount => columns.Count(name, row => (long?)read(row), mayBeAbsent: true),
            _ => columns.Number(name, read),
        };
}
