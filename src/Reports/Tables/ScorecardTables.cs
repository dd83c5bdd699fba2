using System.Globalization;
using GotEval.Contracts;
using GotEval.Scoring;

namespace GotEval.Reports.Tables;

/// <summary>The tables that only a scorecard has. Users' scripts rely on their columns: add at the end, and never rename.</summary>
internal static class ScorecardTables
{
    /// <summary>A value that is unknown is as empty as one that had no row.</summary>
    public static Table<CorrectedRow> Corrections(IEnumerable<CorrectedRow> rows) =>
        new Columns<CorrectedRow>()
            .Text("table", row => row.Series is null ? "actuals" : "forecasts")
            .Text("model", row => row.Series?.Model)
            .Text("horizon", row => row.Series?.Horizon)
            .Text("product", row => row.Product)
            .Text("period", row => row.Period.Label)
            .Text("locale", row => row.Locale)
            .Number("was", row => Known(row.Was))
            .Number("value", row => Known(row.Value))
            .Number("source", row => Known(row.Source))
            .Text("made", row => TimeOf(row.Made))
            .Text("run", row => row.Run.ToString())
            .Text("files", row => row.Files)
            .Text("ended", row => TimeOf(row.Ended))
            .Text("ended_by", row => row.EndedBy?.ToString())
            .Text("withdrawn", row => row.Withdrawn ? "true" : "false")
            .Over(rows);

    /// <summary>The columns of the periods' table, with the group after the horizon.</summary>
    public static Table<GroupAggregate> GroupTrend(RunMeasures measures, IEnumerable<GroupAggregate> rows)
    {
        var columns = ResultTables
            .Periods(measures, [])
            .Columns.Select(column => column.Through<GroupAggregate>(row => row.Aggregate))
            .ToList();
        columns.Insert(2, new TextColumn<GroupAggregate>("group", row => row.Group));
        return new(columns, rows);
    }

    private static double? Known(double? value) => value is double.NaN ? null : value;

    private static string? TimeOf(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
}
