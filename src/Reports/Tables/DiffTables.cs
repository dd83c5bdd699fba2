using GotEval.Client;
using GotEval.Contracts;
using GotEval.Scoring.Measuring;
using GotEval.Solvers;
using GotEval.Storage.Formats;

namespace GotEval.Reports.Tables;

/// <summary>The columns of a diff. Users' scripts rely on them: add at the end, and never rename.</summary>
internal static class DiffTables
{
    public static Table<Change<CellScore>> Cells(RunInfo before, RunInfo after, IEnumerable<Change<CellScore>> rows) =>
        new Columns<Change<CellScore>>()
            .Text("model", row => row.Either.Key.Series.Model)
            .Text("horizon", row => row.Either.Key.Series.Horizon)
            .Text("product", row => row.Either.Key.Product)
            .Text("period", row => row.Either.Key.Period.Label)
            .Text("change", row => row.Kind)
            .Text("status_before", row => row.Before is { } cell ? Json.NameOf(cell.Status) : null)
            .Text("status_after", row => row.After is { } cell ? Json.NameOf(cell.Status) : null)
            .Moved("got", cell => Proved(cell)?.Got)
            .Pair("emd", cell => Proved(cell)?.Emd)
            .Pair("forecast_total", cell => cell.ForecastTotal)
            .Pair("actual_total", cell => cell.ActualTotal)
            .Pair("wape", cell => cell.Wape)
            .Pair("sinkhorn", cell => Proved(cell)?.Sinkhorn, when: HasSinkhorn(before, after))
            .Moved("energy", cell => cell.Energy)
            .Over(rows);

    public static Table<Change<Aggregate>> Aggregates(RunInfo before, RunInfo after, IEnumerable<Change<Aggregate>> rows, bool byPeriod) =>
        new Columns<Change<Aggregate>>()
            .Text("model", row => row.Either.Series.Model)
            .Text("horizon", row => row.Either.Series.Horizon)
            .Text("period", row => row.Either.Period?.Label, when: byPeriod)
            .Text("change", row => row.Kind)
            .Pair("scored", row => row.Scored)
            .Moved("got_weighted", row => row.GotWeighted)
            .Pair("emd_weighted", row => row.EmdWeighted)
            .Pair("actual_total", row => row.ActualTotal)
            .Pair("wape", row => row.Wape)
            .Pair("sinkhorn_weighted", row => row.SinkhornWeighted, when: HasSinkhorn(before, after))
            .Moved("energy_weighted", row => row.EnergyWeighted)
            .Over(rows);

    private static CellScore? Proved(CellScore cell) => cell.Status == CellStatus.Scored ? cell : null;

    private static bool HasSinkhorn(RunInfo before, RunInfo after) =>
        before.Settings.Objective == Objective.Entropy || after.Settings.Objective == Objective.Entropy;

    private static Columns<Change<T>> Pair<T>(this Columns<Change<T>> columns, string name, Func<T, double?> read, bool when = true)
        where T : class =>
        columns
            .Number($"{name}_before", row => row.Before is { } before ? read(before) : null, when)
            .Number($"{name}_after", row => row.After is { } after ? read(after) : null, when);

    private static Columns<Change<T>> Moved<T>(this Columns<Change<T>> columns, string name, Func<T, double?> read)
        where T : class =>
        columns
            .Pair(name, read)
            .Number($"{name}_change", row => row is { Before: { } before, After: { } after } ? read(after) - read(before) : null);
}
