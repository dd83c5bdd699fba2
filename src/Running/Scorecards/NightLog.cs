using GotEval.Contracts;
using GotEval.Contracts.Scorecards;

namespace GotEval.Running.Scorecards;

/// <summary>Finds runs among the nights that a scorecard remembers.</summary>
internal static class NightLog
{
    /// <summary>Years of nights, and still a small record when a schedule fires every few minutes.</summary>
    private const int MostKept = 3000;

    /// <summary>Runs are ordered by when they were submitted.</summary>
    public static IComparer<RunId> ByAge { get; } = Comparer<RunId>.Create((a, b) => string.CompareOrdinal(a.ToString(), b.ToString()));

    public static bool IsNewerThan(this RunId run, RunId other) => ByAge.Compare(run, other) > 0;

    extension(StoredScorecard card)
    {
        public IEnumerable<Night> Completed => card.Nights.Where(night => night.State == RunState.Completed);

        /// <summary>
        /// The night that tells how things stand. A failure outside a schedule has no date, and stands until the next run.
        /// </summary>
        public Night? LastNight =>
            card.Nights.LastOrDefault(night => night.Run == night.Origin) is { State: RunState.Failed, ScheduledFor: null } failed
                ? failed
                : Latest(card.Nights.Where(night => night is not { State: RunState.Failed, ScheduledFor: null }));

        public Night? NightOf(RunId run) => card.Nights.LastOrDefault(night => night.Run == run);

        /// <summary>Whether a run's scores have been dealt with, so that a second attempt must change nothing.</summary>
        public bool HasTaken(RunId run) => card.NightOf(run)?.State == RunState.Completed || card.Passed.Contains(run);

        /// <summary>The last correction of a night, or the night itself. Null if it never entered.</summary>
        public RunId? TipOf(RunId origin) =>
            card.Completed.LastOrDefault(night => night.Origin == origin)?.Run
            ?? card.Periods.SelectMany(period => period.Holders).FirstOrDefault(holder => holder.Origin == origin)?.Run;

        public StoredScorecard With(Night night) =>
            card with
            {
                Nights = [.. card.Nights.Where(old => old.Run != night.Run).TakeLast(MostKept - 1), night],
            };

        public StoredScorecard Passing(RunId run) => card with { Passed = [.. card.Passed.TakeLast(MostKept / 10), run] };
    }

    /// <summary>The newest run for the latest date. The order is stable, so a correction follows what it corrects.</summary>
    public static Night? Latest(IEnumerable<Night> nights) =>
        nights
            .OrderBy(night => night.Date)
            .ThenBy(night => (night.ScheduledFor is null ? night.LastPeriod : null) ?? new Period(""), Period.Order)
            .ThenBy(night => night.Origin, ByAge)
            .LastOrDefault();

    public static DateOnly DateOf(DateTimeOffset time) => DateOnly.FromDateTime(time.DateTime);
}
