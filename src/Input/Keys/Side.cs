using GotEval.Input.Periods;
using GotEval.Input.Tables;

namespace GotEval.Input.Keys;

/// <summary>The actuals, or one model's forecasts, with the cadence of their periods.</summary>
internal sealed record Side(List<KeyedSlice> Slices, Cadence Cadence)
{
    public bool IsActual => Slices[0].Slice.IsActual;

    public FileReading File => Slices[0].Slice.File;

    /// <summary>Each side that has periods on the calendar.</summary>
    public static List<Side> Of(IEnumerable<KeyedSlice> slices, DayOfWeek weekStart) =>
        [
            .. from keyed in slices
            where !keyed.IsLeftOut
            group keyed by keyed.Slice.IsActual ? null : keyed.Series.Model into side
            let cadence = Cadence.Of(side.Select(keyed => keyed.Slice.Label), weekStart)
            where cadence is not null
            select new Side([.. side], cadence),
        ];

    /// <summary>
    /// How many times as much this side has in a period as another has at about the same time. Zero if either has nothing.
    /// </summary>
    public double Over(Side other, Amounts amounts)
    {
        var margin = TimeSpan.FromDays(31);
        var near = other
            .Slices.Select(keyed => keyed.Slice.Label)
            .Distinct()
            .Where(label =>
                PeriodText.Parse(label).Start(default) is { } time
                && Cadence.Times[0] - time <= margin
                && time - Cadence.Times[^1] <= margin
            )
            .ToHashSet();
        var theirs = amounts.PerPeriod(other.Slices.Where(keyed => near.Count == 0 || near.Contains(keyed.Slice.Label)));

        // A lone day may be a peak, as its own actuals then show.
        if (Cadence.Step is null)
        {
            theirs = Math.Max(theirs, amounts.PerPeriod(other.Slices.Where(keyed => keyed.Slice.Label == Slices[0].Slice.Label)));
        }

        return theirs > 0 ? amounts.PerPeriod(Slices) / theirs : 0;
    }
}
