using System.Globalization;
using GotEval.Contracts;
using GotEval.Contracts.Scorecards;
using GotEval.Input.Periods;

namespace GotEval.Running.Scorecards;

/// <summary>Works out the period that a night should have brought, from the periods that the nights around it did.</summary>
internal sealed class ExpectedPeriods
{
    private const double DaysPerMonth = 30.44;

    private readonly List<(DateTime Due, Period Period, DateTime Start)> _nights;
    private readonly List<DateTime> _starts;
    private readonly TimeSpan _length;

    public ExpectedPeriods(StoredScorecard card, Night newest)
    {
        var options = card.InputOptions;
        var spans = card.Periods.Select(entry => PeriodBounds.SpanOf(entry.Period, options)).Where(span => span is not null).ToList();
        _starts = [.. spans.Select(span => span!.Value.Start).Order()];

        // A night brings only a part of a pool, so the pool's presence says nothing about it.
        _nights =
        [
            .. from night in card.Completed.Append(newest)
            where night is { ScheduledFor: not null, NewPeriods: > 0, LastPeriod: not null } && !options.IsPooled
            let span = PeriodBounds.SpanOf(night.LastPeriod!.Value, options)
            where span is not null
            select (night.ScheduledFor!.Value.DateTime, night.LastPeriod!.Value, span.Value.Start),
        ];

        // A date may stand for a day or for a week. One gap alone may be a missing period.
        var gaps = _starts.Zip(_starts.Skip(1), (earlier, later) => later - earlier).Where(gap => gap > TimeSpan.Zero).ToList();
        _length =
            gaps.Count > 1 ? gaps.Min()
            : spans is [{ } first, ..] ? TimeSpan.FromTicks(Math.Max((first.End - first.Start).Ticks, TimeSpan.TicksPerHour))
            : default;
    }

    /// <returns>Null when the periods are no dates, or no night has brought one yet.</returns>
    public ExpectedPeriod? Of(DateTimeOffset due)
    {
        if (_nights.Count == 0 || _starts.Count == 0)
        {
            return null;
        }

        var near = _nights.MinBy(night => (night.Due - due.DateTime).Duration());
        var shift = _length >= TimeSpan.FromDays(1) ? due.Date - near.Due.Date : due.DateTime - near.Due;
        var start =
            _length.TotalDays >= 28
                ? near.Start.AddMonths((int)(Math.Round(shift / _length) * Math.Round(_length.TotalDays / DaysPerMonth)))
                : near.Start + (Math.Round(shift / _length) * _length);
        var isClosed =
            _length == TimeSpan.FromDays(1)
            && (_starts[^1] - _starts[0]).Days >= 14
            && _starts.Concat(_nights.Select(night => night.Start)).All(one => one.DayOfWeek != start.DayOfWeek);
        return new(LabelLike(near.Period, start), _starts.Exists(one => 2 * (one - start).Duration() < _length), isClosed);
    }

    private static Period LabelLike(Period other, DateTime start) =>
        new(
            other.Label switch
            {
                [_, _, _, _, '-', 'Q', _] => string.Create(CultureInfo.InvariantCulture, $"{start:yyyy}-Q{(start.Month + 2) / 3}"),
                [_, _, _, _, '-', 'W', ..] => string.Create(
                    CultureInfo.InvariantCulture,
                    $"{ISOWeek.GetYear(start.AddDays(3))}-W{ISOWeek.GetWeekOfYear(start.AddDays(3)):00}"
                ),
                var label => start.ToString(
                    label.Length switch
                    {
                        7 => "yyyy-MM",
                        10 => "yyyy-MM-dd",
                        _ => "yyyy-MM-dd'T'HH:mm:ss",
                    },
                    CultureInfo.InvariantCulture
                ),
            }
        );
}

/// <param name="Period">The period.</param>
/// <param name="IsPresent">Whether the scorecard has it.</param>
/// <param name="IsClosedDay">Whether it falls on a day of the week that has never had sales.</param>
internal sealed record ExpectedPeriod(Period Period, bool IsPresent, bool IsClosedDay);
