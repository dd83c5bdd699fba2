using GotEval.Contracts;
using GotEval.Input.Reading;
using GotEval.Running.Files;
using GotEval.Running.Scorecards;
using GotEval.Scoring;

namespace GotEval.Running.Scheduling;

/// <summary>Refuses, while someone is there to read the message, a schedule that could never make a good run.</summary>
internal static class ScheduleRules
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(1000);

    /// <exception cref="BadInputException">The schedule cannot be used.</exception>
    public static void Check(Schedule schedule, MeasureList measures, DateTimeOffset now)
    {
        ScorecardBook.CheckName(schedule.Name, "schedule");
        foreach (var (option, length) in new[] { ("--wait-for-files", schedule.WaitForFiles), ("--look-back", schedule.LookBack) })
        {
            if (length < TimeSpan.Zero || length > Longest)
            {
                throw new BadInputException($"{option} is out of range. Give a length of time from 0s to {Duration.TextOf(Longest)}.");
            }
        }

        var first = new Timetable(schedule).FirstAfter(now)
            ?? throw new BadInputException($"--cron '{schedule.Cron}' never comes round. Check its day and month.");
        if (schedule.Data.Count == 0 && (schedule.Forecasts.Count == 0 || schedule.Actuals.Count == 0))
        {
            throw new BadInputException(
                "A schedule needs --forecasts and --actuals, or --data. Give paths in the inbox, such as 'actuals/{date-1}.csv'."
            );
        }

        if (schedule.Locales.Count + schedule.Costs.Count == 0)
        {
            throw new BadInputException("A schedule needs --locales or --costs. Give one of them, as a path in the inbox.");
        }

        foreach (var path in schedule.Paths)
        {
            InboxPath.OfPattern(DatePlaceholders.Fill(path ?? "", first.DateTime));
        }

        // Setting up to read checks the options.
        InputReader.Check(schedule.InputOptions);
        measures.Check(schedule.Settings);
        TimingRules.Check(schedule.Settings, schedule.InputOptions);
        Threshold.Check(schedule.Terms);
        if (schedule is { GroupBy: not null, ProductTable.Count: 0 })
        {
            throw new BadInputException("--group-by needs --product-table. Give the table as a path in the inbox.");
        }
    }
}
