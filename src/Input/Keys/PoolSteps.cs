using GotEval.Input.Formats;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Keys;

/// <summary>Works out how long each side's periods are, and refuses those that do not add up to the pool's span.</summary>
internal static class PoolSteps
{
    public static List<PooledSide> Of(KeyedSlice[] slices, Amounts amounts, ReadContext context)
    {
        var (options, span) = (context.Calendar, context.Calendar.Pool!.Value);
        var sides = Side.Of(slices, options.WeekStart);
        RequireOneKind(slices.Where(keyed => !keyed.IsLeftOut), options);
        var steps = sides.ConvertAll(side => side.Cadence.Step ?? StepOfLoneDate(side, sides, span, amounts));

        // Weeks of both sides must fall in the same month: by their date if they agree on it, and otherwise by their fourth day.
        var dated = sides
            .Where((side, i) => steps[i] == PeriodStep.Week && !side.Cadence.IsNamed)
            .Select(side => side.Cadence.Times[0].DayOfWeek)
            .Distinct()
            .ToList();
        var anchor = dated is [var only] ? only : (DayOfWeek)(((int)options.WeekStart + 3) % 7);
        var pooled = sides.Zip(steps, (side, step) => new PooledSide(side, step, anchor, options)).ToList();
        foreach (var side in pooled.Where(side => side.Side.Cadence.IsNamed || steps.Exists(step => step != side.Step)))
        {
            Check(side, steps, options);
            CheckSize(side, pooled, amounts);
        }

        return pooled;
    }

    private static void Check(PooledSide side, List<PeriodStep> steps, CalendarOptions options)
    {
        var (span, file, day) = (options.Pool!.Value, side.Side.File, side.Side.Cadence.Times[0].DayOfWeek);
        var isBesideDays = side.Step == PeriodStep.Week && steps.Min() < PeriodStep.Week;
        if (side.Step > span || (isBesideDays && span > PeriodStep.Week))
        {
            var remedy = side.Step == PeriodStep.Year ? "Add the other side up to years" : $"Give --pool {side.Step.Noun()}";
            throw file.Error($"its periods are {side.Step.Noun()}s, which do not add up to {span.Noun()}s. {remedy}.");
        }

        if (side.Step == PeriodStep.Week && steps.Max() > PeriodStep.Week)
        {
            file.Note($"its weeks do not end where {span.Noun()}s do, so each counts whole in the {span.Noun()} of its date.");
        }

        if (isBesideDays && !side.Side.Cadence.IsNamed && !options.HasWeekStart && day != DayOfWeek.Monday)
        {
            if (day != DayOfWeek.Sunday)
            {
                throw file.Error($"its weeks are dated on {day}s, so they may not run from Monday to Sunday. Give {WeekStarts(day)}.");
            }

            file.Note($"its weeks are dated on {day}s, and were taken to run from Monday to Sunday. Otherwise give {WeekStarts(day)}.");
        }
    }

    /// <summary>
    /// Dates a week apart may also be single days, and dates several weeks apart may be longer periods, as in a retail calendar.
    /// </summary>
    private static void CheckSize(PooledSide side, List<PooledSide> sides, Amounts amounts)
    {
        var cadence = side.Side.Cadence;
        if (
            cadence.IsNamed
            || cadence.Step is null
            || sides.Find(other => other.Side.IsActual != side.Side.IsActual && other.Step < side.Step) is not { } finer
        )
        {
            return;
        }

        var (ratio, expected) = (side.Side.Over(finer.Side, amounts), side.Step.Days() / finer.Step.Days());
        if (
            side.Step == PeriodStep.Week
            && ratio > 1.5 * expected
            && cadence.Times.Zip(cadence.Times[1..], (a, b) => (b - a).Days).Min() > 7
        )
        {
            throw side.Side.File.Error(
                "its periods are several weeks long, which --pool cannot make. Add the other side up to the same periods."
            );
        }

        if (ratio > 0 && ratio < Math.Sqrt(expected))
        {
            side.Side.File.Note(
                $"its values were taken as whole {side.Step.Noun()}s, but are of one {finer.Step.Noun()}'s size. "
                    + $"If each is for one {finer.Step.Noun()}, give --pool none."
            );
        }
    }

    /// <summary>The two calendars that weeks dated on one day may have, as advice.</summary>
    public static string WeekStarts(DayOfWeek day, bool firstEnds = true)
    {
        var (ends, starts) = (
            $"--week-start {Word(day + 1)} if a date ends its week",
            $"--week-start {Word(day)} if a date starts its week"
        );
        return firstEnds ? $"{ends}, or {starts}" : $"{starts}, or {ends}";

        static string Word(DayOfWeek day) => ((DayOfWeek)((int)day % 7)).ToString().ToLowerInvariant();
    }

    /// <summary>
    /// One date may be a day's or the whole span's, as in a nightly run. How much it holds beside the other side tells which.
    /// </summary>
    private static PeriodStep StepOfLoneDate(Side side, List<Side> sides, PeriodStep span, Amounts amounts)
    {
        var other = sides.Where(other => other.IsActual != side.IsActual).MinBy(other => other.Cadence.Step ?? PeriodStep.Year);
        if (other?.Cadence.Step is not { } theirs)
        {
            return PeriodStep.Day;
        }

        var days = theirs.Days() * side.Over(other, amounts);
        return days == 0 ? theirs : new[] { theirs, span, PeriodStep.Day }.MinBy(step => Math.Abs(Math.Log(step.Days() / days)));
    }

    private static void RequireOneKind(IEnumerable<KeyedSlice> slices, CalendarOptions options)
    {
        foreach (var side in slices.GroupBy(keyed => keyed.Slice.IsActual ? null : keyed.Series.Model, keyed => keyed.Slice))
        {
            var first = side.First();
            foreach (var slice in side.DistinctBy(slice => slice.Label))
            {
                var period = PeriodText.Parse(slice.Label);
                if (period.Start(options.WeekStart) is null)
                {
                    throw slice.Periods.Error(
                        slice.Period,
                        "is not a date, week, month or quarter, so it cannot be pooled. Correct it, or see --date-format."
                    );
                }

                if (period.NamedStep != PeriodText.Parse(first.Label).NamedStep)
                {
                    throw slice.Periods.Error(
                        slice.Period,
                        $"and {Wording.Quote(first.Label)} are periods of two kinds, so they cannot be added up. Write them one way."
                    );
                }
            }
        }
    }
}
