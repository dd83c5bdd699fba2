using System.Numerics;
using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Input.Periods;

namespace GotEval.Input.Keys;

/// <summary>Numbers the periods within each span of a pool, for a run that charges for demand forecast early or late.</summary>
internal static class StepNumbers
{
    /// <summary>Where the two sides' periods differ in length, the longer are the steps, and the shorter are added up to them.</summary>
    /// <exception cref="BadInputException">A side has only one period in a span.</exception>
    public static SubPeriods Assign(PeriodStep span, List<PoolPart> parts)
    {
        var longest = parts.MaxBy(part => part.Side.Step)!;
        var step = longest.Side.Step;
        if (step >= span)
        {
            throw longest.Side.Side.File.Error(
                $"its periods are whole {step.Noun()}s, so nothing in them can be early or late within a {span.Noun()}. "
                    + $"Give shorter periods{(step < PeriodStep.Quarter ? " or a longer --pool" : "")}, "
                    + "or leave out --early-cost and --late-cost."
            );
        }

        var days = span switch
        {
            PeriodStep.Week => 7,
            PeriodStep.Month => 31,
            _ => 92,
        };
        var steps = step switch
        {
            PeriodStep.Month => new SubPeriods(3, null),
            PeriodStep.Week => new SubPeriods((days + 6) / 7, TimeSpan.FromDays(7))
            {
                Anchor = longest.Time.DayOfWeek,
                NumbersWeeks = parts.TrueForAll(part => part.Side.Side.Cadence.IsNamed),
            },
            PeriodStep.Day => new SubPeriods(days, TimeSpan.FromDays(1)),
            _ => WithinDays(days, [.. parts.Select(part => (long)part.Time.TimeOfDay.TotalSeconds).Distinct()]),
        };
        parts.ForEach(part => part.Keyed.Step = steps.StepOf(part.Side.SpanOf(part.Time), part.Time));
        return steps;
    }

    /// <summary>The longest step that divides a day and meets every time of day.</summary>
    private static SubPeriods WithinDays(int days, long[] seconds)
    {
        var length = (long)
            seconds.Aggregate(new BigInteger(TimeSpan.SecondsPerDay), (step, time) =>
                BigInteger.GreatestCommonDivisor(step, time - seconds[0])
            );
        return new SubPeriods((int)(days * TimeSpan.SecondsPerDay / length), TimeSpan.FromSeconds(length))
        {
            Offset = TimeSpan.FromSeconds(seconds[0] % length),
        };
    }
}
