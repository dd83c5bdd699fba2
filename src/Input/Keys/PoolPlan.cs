using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Demand;
using GotEval.Input.Formats;
using GotEval.Input.Layouts;
using GotEval.Input.Periods;
using GotEval.Input.Tables;

namespace GotEval.Input.Keys;

/// <summary>What <see cref="Pool"/> would have made of rows that were stored unpooled, had their files been read together.</summary>
/// <param name="Places">For each side, in the order given.</param>
/// <param name="Geography">The geography, with the steps of a pool if demand keeps its own period.</param>
/// <param name="Notes">What was left out or interpreted.</param>
internal sealed record PoolPlan(IReadOnlyList<PoolPlace> Places, Geography Geography, IReadOnlyList<string> Notes)
{
    /// <exception cref="BadInputException">The periods cannot be pooled.</exception>
    public static PoolPlan Of(IReadOnlyList<UnpooledSide> sides, InputOptions options, ScoreSettings settings, Geography geography)
    {
        var context = new ReadContext(options, CancellationToken.None) { KeepsSteps = settings.IsTimed, Settings = settings };
        var columns = sides.Select(side => side.File).Distinct().ToDictionary(file => file, file => new PeriodColumn(new(default, file)));
        KeyedSlice[] slices = [.. sides.Select(SliceOf).ToList().Select(Labelled)];
        Pool.Apply(context.Calendar.Pool!.Value, slices, Amounts.Of([.. sides.Select(side => side.Total)]), context);
        return new(
            Array.ConvertAll(slices, keyed => new PoolPlace(
                new(keyed.Period),
                keyed.Series.Horizon,
                keyed.Part,
                keyed.Step,
                keyed.LeastParts,
                keyed.IsLeftOut
            )),
            context.WithSubPeriods(geography),
            [
                .. columns
                    .Values.SelectMany(column => column.File.Notes, (column, note) => (column.File.Name, Note: note))
                    .DistinctBy(one => one.Note)
                    .Select(one => $"{Phrasing.Wording.FileName(one.Name)}: {one.Note}"),
                .. context.Notes,
            ]
        );

        Slice SliceOf(UnpooledSide side) =>
            new(
                columns[side.File],
                columns[side.File].Add(side.Period.Label, line: null, column: null),
                Cutoff: -1,
                side.Series?.Model,
                side.Series?.Horizon,
                new ValueColumn(0, IsActual: side.Series is null, new NumberColumn())
            );

        static KeyedSlice Labelled(Slice slice, int index)
        {
            slice.Periods.Labels = slice.Periods.Labels.Length > 0 ? slice.Periods.Labels : [.. slice.Periods.Spellings];
            return new(slice, index, new(slice.Model ?? "", slice.Horizon ?? ""));
        }
    }
}

/// <summary>One file's forecast of one period, or its actuals where there is no series, with the units in it.</summary>
internal readonly record struct UnpooledSide(string File, Period Period, Series? Series, double Total);
