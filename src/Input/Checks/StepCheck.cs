using GotEval.Input.Formats;
using GotEval.Input.Keys;
using GotEval.Input.Periods;
using GotEval.Input.Tables;

namespace GotEval.Input.Checks;

/// <summary>Refuses weeks or months on one side against days on the other, which would meet only the day that has their date.</summary>
internal static class StepCheck
{
    /// <summary>How many times a usual day's actuals a lone forecast must be to pass for a week's.</summary>
    private const double Weeklike = 4;

    public static void Run(DemandKeys keys, ParentRun? parent, ReadContext context)
    {
        var sides = context.Options.Pool is null ? Side.Of(keys.Keyed, context.Calendar.WeekStart) : [];
        if (parent is not null)
        {
            sides.ForEach(side => CompareWithRun(side, parent, context));
        }
        else if (sides.Find(side => side.IsActual) is { } actuals)
        {
            foreach (var forecasts in sides.Where(side => !side.IsActual && side.File.Table != TableKind.Data))
            {
                Compare(forecasts, actuals, keys.Amounts);
                Compare(actuals, forecasts, keys.Amounts);
            }
        }
    }

    private static void Compare(Side coarse, Side fine, Amounts amounts)
    {
        if (
            fine.Cadence.Step is not { } finer
            || (coarse.Cadence.Step ?? StepOfLoneDate(coarse, fine, amounts)) is not { } step
            || step <= finer
            || step <= PeriodStep.Day
        )
        {
            return;
        }

        var pool =
            step == PeriodStep.Year
                ? "Add those up to years"
                : $"Add those up with --pool {step.Noun()}{(step == PeriodStep.Week ? WeekStart(coarse, fine) : "")}";
        var problem =
            $"its periods {(coarse.Cadence.IsNamed ? "are" : "look like")} {step.Noun()}s, "
            + $"but the {(fine.IsActual ? "actuals" : "forecasts")} are for {finer.Noun()}s. {pool}.";
        var otherwise = coarse.Cadence.IsNamed ? "" : $" If each value is for one {finer.Noun()}, give --pool none.";

        // Values may be for every seventh day alone, and are then of a day's size.
        if (
            coarse.Cadence.IsNamed
            || coarse.Over(fine, amounts) is var ratio && (ratio == 0 || ratio >= Math.Sqrt(step.Days() / finer.Days()))
        )
        {
            throw coarse.File.Error(problem + otherwise);
        }

        if (!coarse.IsActual && coarse.Cadence.Times.Length > 1)
        {
            coarse.File.Note(
                $"its dates are {step.Noun()}s apart, but its values are of one {finer.Noun()}'s size and were scored so. "
                    + $"For whole {step.Noun()}s give --pool {step.Noun()}, and otherwise --pool none."
            );
        }
    }

    private static PeriodStep? StepOfLoneDate(Side lone, Side days, Amounts amounts) =>
        lone.IsActual
        || days.Cadence is not { Step: PeriodStep.Day, Times.Length: >= 5 }
        || !days.Cadence.Times.Contains(lone.Cadence.Times[0])
            ? null
            : lone.Over(days, amounts) switch
            {
                < Weeklike => null,
                < 15 => PeriodStep.Week,
                _ => PeriodStep.Month,
            };

    /// <summary>Puts first the calendar on which the other side's days start with a whole week.</summary>
    private static string WeekStart(Side weeks, Side days)
    {
        var (day, first) = (weeks.Cadence.Times[0].DayOfWeek, days.Cadence.Times[0].DayOfWeek);
        var ends =
            first == (DayOfWeek)(((int)day + 1) % 7) || (first != day && day is DayOfWeek.Friday or DayOfWeek.Saturday or DayOfWeek.Sunday);
        return weeks.Cadence.IsNamed ? ", and --week-start if weeks do not start on Monday" : " " + PoolSteps.WeekStarts(day, ends);
    }

    /// <summary>A day's correction would replace the value of the week that has its date.</summary>
    private static void CompareWithRun(Side rows, ParentRun parent, ReadContext context)
    {
        if (
            Cadence.Of(parent.Periods.Select(period => period.Label), context.Calendar.WeekStart)
                is { Step: > PeriodStep.Day and var step, Times.Length: > 2 }
            && rows.Cadence is { Step: PeriodStep.Day, Times.Length: >= 5 }
        )
        {
            throw rows.File.Error(
                $"its periods are days, but the run's look like {step.Noun()}s. Add them up first. "
                    + "If the run's are days too, give --pool none."
            );
        }
    }
}
