using System.Globalization;
using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;

namespace GotEval.Client.Blending;

/// <summary>Places a run's forecast periods in time, and says which actuals were in when each forecast was made.</summary>
internal sealed partial class BlendCalendar
{
    /// <summary>Larger numbers are codes such as 202452, whose differences are no lengths of time.</summary>
    private const int LargestCount = 9999;

    private readonly Dictionary<string, long> _gaps;

    public BlendCalendar(IEnumerable<Period> periods, IReadOnlyList<Series> series, InputOptions input, int lag)
    {
        var options = new CalendarOptions(input) { HorizonStep = null };
        Periods = [.. periods.Distinct().Order(Period.Order)];
        var labels = Periods.ConvertAll(period => period.Label);
        var timeline = new Timeline(labels, options);
        var lengths = labels.Zip(labels.Skip(1), (one, next) => AreCodes(one, next) ? 1 : timeline.Steps(one, next)).ToList();
        Positions = PositionsOf(lengths);

        var horizons = series.Select(one => one.Horizon).Distinct().ToDictionary(horizon => horizon, StepsOf);
        var (extra, unit) = (horizons.Values.Any(steps => steps <= 0) ? 1 : 0, PeriodsInStep(input.HorizonStep, labels, options));

        // Whatever a negative horizon says, a period's own actuals are what its forecast is judged by.
        _gaps = horizons.ToDictionary(
            one => one.Key,
            one => (long)Math.Clamp(Math.Ceiling(((one.Value ?? 1) + extra) * unit), 1, 1e9) + lag
        );
        if (lengths.Contains(null))
        {
            Warnings.Add(
                $"The periods are neither dates nor numbers, and were taken to run in the order {Wording.List(labels, 4)}. "
                    + "If they do not, the blend has seen the future: write them as dates."
            );
        }

        if (horizons.Keys.FirstOrDefault(horizon => horizon.Length > 0 && horizons[horizon] is null) is { } odd)
        {
            Warnings.Add($"The horizon {Wording.Quote(odd)} holds no number, and was taken as one period. If it is longer, add --lag.");
        }
    }

    /// <summary>In order of time.</summary>
    public List<Period> Periods { get; }

    /// <summary>How many periods each lies after the first, counting those that the run lacks.</summary>
    public List<int> Positions { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The newest position whose actuals a forecast may use.</summary>
    public long LastKnown(int position, string horizon) => position - _gaps[horizon];

    /// <summary>The newest position that every forecast after this one may use.</summary>
    public long Settled(int position) => position - _gaps.Values.Max();

    /// <summary>A gap counts in the usual length of a period, rounded down, so that an irregular date never shortens a horizon.</summary>
    private static List<int> PositionsOf(List<long?> lengths)
    {
        var usual = lengths.Count == 0 ? 1 : Math.Max(1, lengths.Order().ElementAt((lengths.Count - 1) / 2) ?? 1);
        List<int> positions = [0];
        lengths.ForEach(length => positions.Add(positions[^1] + (int)Math.Clamp((length ?? 1) / usual, 1, 1000)));
        return positions;
    }

    /// <summary>More than one where the user counts horizons in a longer unit than the periods.</summary>
    private static double PeriodsInStep(HorizonStep? step, List<string> labels, CalendarOptions options)
    {
        var days = step switch
        {
            HorizonStep.Day => 1,
            HorizonStep.Week => 7,
            HorizonStep.Month => 31,
            _ => 0,
        };
        return Cadence.Of(labels, options.WeekStart) is { Step: < PeriodStep.Month, Times: var times } && times.Length > 1
            ? Math.Max(1, days / times.Zip(times.Skip(1), (one, next) => (next - one).TotalDays).Min())
            : 1;
    }

    /// <summary>So are 2452 and 2501, a year's last week and the next one's first.</summary>
    private static bool AreCodes(string one, string next) =>
        long.TryParse(one, CultureInfo.InvariantCulture, out var from)
        && long.TryParse(next, CultureInfo.InvariantCulture, out var to)
        && (from > LargestCount || (from % 100 is 12 or 52 or 53 && to == (((from / 100) + 1) * 100) + 1));

    /// <summary>The largest number in a horizon such as <c>2</c>, <c>h2</c> or <c>1-2 weeks</c>.</summary>
    private static double? StepsOf(string horizon) =>
        Number().Matches(horizon).Max(number => (double?)double.Parse(number.Value, CultureInfo.InvariantCulture));

    [GeneratedRegex(@"(^-)?[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();
}
