using System.Globalization;
using System.Text;
using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Scorecards;

/// <summary>Makes alerts whose ids follow from what they are about, so that raising one again gives the same.</summary>
internal static class Alerts
{
    private const int LongestMessage = 1000;

    public static Alert Of(string scorecard, Night night, AlertKind kind, string message) =>
        new(
            IdOf(scorecard, kind, night.Run.ToString()),
            kind,
            message.Length > LongestMessage ? message[..LongestMessage] + "..." : message
        )
        {
            Run = night.Run,
            Date = night.Date,
            Raised = night.Ended,
        };

    /// <summary>It is named after the night, and so is the same while that is overdue and once the next run tells of it.</summary>
    public static Alert OfMissed(string scorecard, MissedNights missed, RunId? run, DateTimeOffset now) =>
        new(
            IdOf(scorecard, AlertKind.Missed, TimeOf(missed.Last)),
            AlertKind.Missed,
            (
                missed.Count == 1
                    ? $"The run for {TimeOf(missed.Last)} was missed. "
                    : $"{missed.Count} runs were missed, from {TimeOf(missed.First)} to {TimeOf(missed.Last)}. "
            ) + $"`goteval schedule run {scorecard} --date {Period.Of(NightLog.DateOf(missed.Last))}` makes up for a night."
        )
        {
            Run = run,
            Date = NightLog.DateOf(missed.Last),
            Raised = now,
        };

    private static string TimeOf(DateTimeOffset time) => time.ToString("yyyy-MM-dd HH:mm zzz", CultureInfo.InvariantCulture);

    private static string IdOf(string scorecard, AlertKind kind, string subject) =>
        BlobName.HashOf(Encoding.UTF8.GetBytes($"{scorecard}|{kind}|{subject}"));
}
