using System.Globalization;
using GotEval.Input.Formats;
using GotEval.Input.Periods;

namespace GotEval.Input.Keys;

/// <summary>Counts a model's horizons in the pool's span, where each horizon holds only part of one.</summary>
/// <remarks>
/// A forecast made each Sunday has horizons of 1 to 7 days, which together are one week ahead. One made every day has a whole week
/// at each horizon, and those stay apart.
/// </remarks>
internal static class PooledHorizons
{
    public static void Fold(List<PoolPart> parts, PeriodStep span, ReadContext context)
    {
        var steps = parts.ConvertAll(part =>
            int.TryParse(part.Keyed.Series.Horizon, CultureInfo.InvariantCulture, out var count) && Math.Abs(count) < 50_000
                ? count
                : (int?)null
        );
        if (steps.Contains(null) || steps.Distinct().Count() == 1)
        {
            return;
        }

        var shift = steps.Min() == 0 ? 1 : 0;
        var origins = parts.Select((part, i) => OriginOf(part, steps[i]!.Value + shift, context.Calendar.WeekStart)).ToList();
        if (origins.Contains(null))
        {
            return;
        }

        var byLength = parts
            .Select((part, i) => (int)Math.Ceiling((part.Time - origins[i]!.Value).TotalDays / Math.Ceiling(span.Days())))
            .ToList();
        var byCalendar = span == PeriodStep.Week ? byLength : [.. parts.Select((part, i) => span.Between(origins[i]!.Value, part.Time))];
        var best = new[] { byCalendar, byLength }.Where(KeepsForecastsApart).MinBy(Cells);
        if (best is null || Cells(best) >= Cells([.. steps.Select(step => step!.Value)]))
        {
            return;
        }

        foreach (var (part, horizon) in parts.Zip(best))
        {
            part.Keyed.Series = part.Keyed.Series with { Horizon = horizon.ToString(CultureInfo.InvariantCulture) };
        }

        context.Note($"Horizons are counted in {span.Noun()}s, since each horizon of the forecasts holds only part of one.");

        bool KeepsForecastsApart(List<int> horizons) =>
            parts
                .Select((part, i) => (part.Time, Folded: horizons[i], Was: steps[i]))
                .Distinct()
                .CountBy(entry => (entry.Time, entry.Folded))
                .All(entry => entry.Value == 1);

        int Cells(List<int> horizons) => parts.Select((part, i) => (part.Keyed.Period, horizons[i])).Distinct().Count();
    }

    private static DateTime? OriginOf(PoolPart part, int steps, DayOfWeek weekStart) =>
        part.Keyed.Slice.CutoffLabel is { } cutoff ? PeriodText.Parse(cutoff).Start(weekStart)
        : Math.Abs(steps) * part.Side.Step.Days() < Math.Min((part.Time - DateTime.MinValue).Days, (DateTime.MaxValue - part.Time).Days) / 2
            ? part.Side.Step.Add(part.Time, -steps)
        : null;
}
