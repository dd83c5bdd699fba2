using System.Globalization;
using GotEval.Contracts;
using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Keys;

/// <summary>
/// Adds both sides up over weeks, months or quarters, so that each sum covers the same time as the one it is scored against.
/// </summary>
/// <remarks>A side has a period if any of its products has. A product with no row in it sold nothing, as is usual in thin demand.</remarks>
internal sealed class Pool
{
    private readonly PeriodStep _span;
    private readonly ReadContext _context;

    /// <summary>The spans to which each remark applies.</summary>
    private readonly OrderedDictionary<string, List<string>> _remarks = [];

    private Pool(PeriodStep span, ReadContext context) => (_span, _context) = (span, context);

    public static void Apply(PeriodStep span, KeyedSlice[] slices, Amounts amounts, ReadContext context)
    {
        var pool = new Pool(span, context);
        var parts = PoolSteps.Of(slices, amounts, context).SelectMany(pool.Place).ToList();
        var joined = parts
            .GroupBy(part => part.Side.SpanOf(part.Time))
            .OrderBy(members => members.Key)
            .Count(members => pool.Settle(members.Key, [.. members]));
        var remarks = pool
            ._remarks.Select(remark =>
                $"In the {span.Noun()}{(remark.Value.Count > 1 ? "s" : "")} {Wording.List(remark.Value, 3)}, {remark.Key}"
            )
            .ToList();
        if (joined == 0 && remarks.Count > 0)
        {
            var remedy = span == PeriodStep.Week ? "Check --week-start, or score" : "Pool over a shorter span, or score";
            throw new BadInputException($"No {span.Noun()} can be scored. {remarks[0]} {remedy} once the data is complete.");
        }

        remarks.ForEach(context.Note);
        if (context.KeepsSteps && parts.Count > 0)
        {
            context.SubPeriods = StepNumbers.Assign(span, parts);
        }
        else
        {
            RequireAllParts(slices.Where(keyed => !keyed.IsLeftOut && AbsentRuleOf(keyed) == AbsentRule.Unknown));
        }

        AbsentRule? AbsentRuleOf(KeyedSlice keyed) =>
            keyed.Slice.IsActual ? context.Settings?.AbsentActuals : context.Settings?.AbsentForecasts;
    }

    private static void RequireAllParts(IEnumerable<KeyedSlice> slices)
    {
        foreach (var sum in slices.GroupBy(keyed => (keyed.Period, keyed.Slice.IsActual, keyed.Series)))
        {
            var parts = sum.DistinctBy(keyed => keyed.Part).Count();
            sum.ToList().ForEach(keyed => keyed.LeastParts = parts);
        }
    }

    private List<PoolPart> Place(PooledSide side)
    {
        var times = side
            .Side.Slices.Select(keyed => keyed.Slice.Label)
            .Distinct()
            .ToDictionary(label => label, label => side.PartOf(PeriodText.Parse(label)));
        var parts = side.Side.Slices.ConvertAll(keyed => new PoolPart(keyed, side, times[keyed.Slice.Label]));
        var labels = times.Values.Distinct().ToDictionary(time => time, time => LabelOf(side.SpanOf(time)));
        foreach (var (keyed, _, time) in parts)
        {
            (keyed.Period, keyed.Part) = (labels[time], time.Ticks);
        }

        var into = _span == PeriodStep.Week ? $"weeks from {_context.Calendar.WeekStart}" : $"{_span.Noun()}s";
        foreach (var file in side.Side.Slices.Select(keyed => keyed.Slice.File).Distinct())
        {
            file.Describe("periods", $"{side.Step.Noun()}s, pooled into {into}");
        }

        if (!side.Side.IsActual && side.Step < _span && _context.Calendar.HorizonStep is null)
        {
            PooledHorizons.Fold(parts, _span, _context);
        }

        return parts;
    }

    /// <summary>Leaves out of one span what the other side has nothing for. Returns whether anything in it can be scored.</summary>
    private bool Settle(DateTime span, List<PoolPart> parts)
    {
        var actuals = parts.FindAll(part => part.Side.Side.IsActual);
        var series = parts
            .Where(part => !part.Side.Side.IsActual)
            .GroupBy(part => part.Keyed.Series)
            .Select(members => members.ToList())
            .ToList();
        if (actuals.Count == 0 || series.Count == 0)
        {
            return false;
        }

        var (side, label) = (actuals[0].Side, LabelOf(span));
        var isSameStep = series.TrueForAll(forecasts => forecasts[0].Side.Step == side.Step);
        var shared = Times(actuals).Intersect(series.SelectMany(Times)).ToHashSet();
        if (isSameStep ? shared.Count == 0 : side.FirstMissing(span, Times(actuals)) is not null)
        {
            var cause = isSameStep ? $"forecasts and actuals share no {side.Step.Noun()}" : $"the actuals lack some {side.Step.Noun()}s";
            Remark(label, $"{cause}, so there is no score.{(isSameStep ? "" : " For a time without demand, give one row of zero.")}");
            LeaveOut(actuals);
            return false;
        }

        var partial = series.FindAll(forecasts =>
            isSameStep ? !shared.IsSubsetOf(Times(forecasts)) : forecasts[0].Side.FirstMissing(span, Times(forecasts)) is not null
        );
        if (partial.Count == series.Count)
        {
            Remark(label, "no model and horizon has forecasts for all of the time that the actuals cover, so there is no score.");
            LeaveOut(actuals);
            return false;
        }

        foreach (var forecasts in partial)
        {
            var model = forecasts[0].Keyed.Series.Model;
            Remark(
                label,
                $"some forecasts{(model.Length > 0 ? $" of {Wording.Quote(model)}" : "")} cover less of the time than others, "
                    + "and were left out."
            );
            LeaveOut(forecasts);
        }

        if (isSameStep && parts.FindAll(part => !part.Keyed.IsLeftOut && !shared.Contains(part.Time)) is { Count: > 0 } lone)
        {
            Remark(label, $"only the {side.Step.Noun()}s that both sides have were added up.");
            LeaveOut(lone);
        }

        return true;
    }

    private static IEnumerable<DateTime> Times(List<PoolPart> parts) => parts.Select(part => part.Time);

    private static void LeaveOut(List<PoolPart> parts) => parts.ForEach(part => part.Keyed.IsLeftOut = true);

    private void Remark(string span, string remark)
    {
        _remarks.TryAdd(remark, []);
        if (!_remarks[remark].Contains(span))
        {
            _remarks[remark].Add(span);
        }
    }

    private string LabelOf(DateTime span) =>
        _span switch
        {
            PeriodStep.Week => FieldText.Of(span),
            PeriodStep.Month => span.ToString("yyyy-MM", CultureInfo.InvariantCulture),
            _ => string.Create(CultureInfo.InvariantCulture, $"{span.Year:0000}-Q{(span.Month + 2) / 3}"),
        };
}

/// <summary>A slice, and the moment that stands for its period within a pool.</summary>
internal sealed record PoolPart(KeyedSlice Keyed, PooledSide Side, DateTime Time);
