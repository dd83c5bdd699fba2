using GotEval.Contracts;
using GotEval.Input.Periods;
using GotEval.Input.Phrasing;

namespace GotEval.Running.Runs;

/// <summary>The periods from one to another, both included. An end that is null is open.</summary>
internal readonly record struct PeriodRange(Period? From, Period? To)
{
    /// <summary>
    /// The range that a user typed. On the calendar it takes the periods that begin within it,
    /// so <c>2025-03</c> at both ends is all of March.
    /// </summary>
    /// <exception cref="BadInputException">An end cannot be set against the known periods, or the ends are the wrong way round.</exception>
    public static PeriodRange Of(string? from, string? to, IReadOnlyList<Period> known, InputOptions options)
    {
        if (string.IsNullOrWhiteSpace(from) && string.IsNullOrWhiteSpace(to))
        {
            return default;
        }

        var (againstFrom, againstTo) = (Read(from), Read(to));
        if (known.Any(period => againstFrom(period) < 0 && againstTo(period) > 0))
        {
            throw new BadInputException($"The range from {Wording.Quote(from!)} to {Wording.Quote(to!)} runs backwards. Swap its ends.");
        }

        var taken = known.Where(period => againstFrom(period) >= 0 && againstTo(period) <= 0).ToList();

        // No period has an empty label.
        return taken.Count == 0 ? new(new Period(""), new Period("")) : new(taken.Min(Period.Order), taken.Max(Period.Order));

        Func<Period, int> Read(string? end) => string.IsNullOrWhiteSpace(end) ? _ => 0 : PeriodBounds.Read(end, known, options);
    }

    public bool Contains(Period period) =>
        (From is not { } first || Period.Order.Compare(period, first) >= 0)
        && (To is not { } last || Period.Order.Compare(period, last) <= 0);
}
