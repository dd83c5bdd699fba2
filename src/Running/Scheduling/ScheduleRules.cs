using System.Text.RegularExpressions;
using GotEval.Contracts;
using GotEval.Input.Reading;
using GotEval.Running.Files;
using GotEval.Scoring;

namespace GotEval.Running.Scheduling;

/// <summary>Refuses, while someone is there to read the message, a schedule that could never make a good run.</summary>
internal static partial class ScheduleRules
{
    /// <exception cref="BadInputException">The schedule cannot be used.</exception>
    public static void Check(Schedule schedule, MeasureList measures, DateTimeOffset now)
    {
        if (!Name().IsMatch(schedule.Name))
        {
            throw new BadInputException(
                $"'{schedule.Name}' cannot name a schedule. "
                    + "Use up to 50 letters, digits, dots, dashes and underscores, starting with a letter or digit."
            );
        }

        var first = new Timetable(schedule).FirstAfter(now)
            ?? throw new BadInputException($"--cron '{schedule.Cron}' never comes round. Check its day and month.");
        if (schedule.Data.Count == 0 && (schedule.Forecasts.Count == 0 || schedule.Actuals.Count == 0))
        {
            throw new BadInputException(
                "A schedule needs --forecasts and --actuals, or --data. Give paths in the inbox, such as 'actuals/{date-1}.csv'."
            );
        }

        if ((schedule.Locales.Count == 0) == (schedule.Costs.Count == 0))
        {
            throw new BadInputException("A schedule needs either --locales or --costs. Give one of them, as a path in the inbox.");
        }

        foreach (var path in schedule.Paths)
        {
            InboxPath.OfPattern(DatePlaceholders.Fill(path ?? "", first.DateTime));
        }

        // Setting up to read checks the options.
        InputReader.Check(schedule.InputOptions);
        measures.Check(schedule.Settings);
        Threshold.Check(schedule.Terms);
        if (schedule is { GroupBy: not null, ProductTable.Count: 0 })
        {
            throw new BadInputException("--group-by needs --product-table. Give the table as a path in the inbox.");
        }
    }

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,49}\z")]
    private static partial Regex Name();
}
