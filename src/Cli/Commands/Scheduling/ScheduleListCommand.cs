using System.CommandLine;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Storage.Formats;

namespace GotEval.Cli.Commands.Scheduling;

internal sealed class ScheduleListCommand()
    : ClientCommand("list", "Lists the schedules, each with its next time and its last outcome.", "schedule list")
{
    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var schedules = await client.Schedules.ListAsync(cancellationToken).ToListAsync(cancellationToken);
        if (schedules.Count == 0)
        {
            Messages.Say($"There are no schedules in {client.Backend.Blobs.Location}. `goteval schedule add` makes one.");
            return ExitCode.Done;
        }

        TextTable.Print(
            ["Schedule", "Cron", "Time zone", "Next", "Last run", "Outcome"],
            schedules.Select(info =>
                new[]
                {
                    info.Schedule.Name,
                    info.Schedule.Cron,
                    info.Schedule.TimeZone,
                    NextOf(info),
                    info.LastRun?.Id.ToString() ?? "-",
                    OutcomeOf(info.LastRun),
                }
            ),
            labels: 6
        );
        foreach (var info in schedules.Where(info => info.LastRun?.Error is not null))
        {
            Console.WriteLine(UserText.Printable($"{info.Schedule.Name} failed: {info.LastRun?.Error}"));
        }

        foreach (var info in schedules)
        {
            ScheduleText.PrintWait(info);
        }

        await ScheduleText.WarnIfUnservedAsync(client, Store.IsEmbedded(parsed), cancellationToken);
        return ExitCode.Done;
    }

    private static string NextOf(ScheduleInfo info) =>
        info.Next is not { } next ? "never"
        : info.Waiting is not null ? $"{ScheduleText.Time(next)} (waiting)"
        : ScheduleText.Time(next) + (next <= TimeProvider.System.GetUtcNow() ? " (due)" : "");

    private static string OutcomeOf(RunInfo? run)
    {
        if (run is null)
        {
            return "-";
        }

        var unscored = run.Statuses.GetValueOrDefault(CellStatus.Failed) + run.Statuses.GetValueOrDefault(CellStatus.NotConverged);
        var alerts = run.Alerts.Except([AlertKind.Failed, AlertKind.AboveThreshold]).Select(kind => $", {Json.NameOf(kind)}");
        return Json.NameOf(run.State)
            + CrossingOf(run)
            + string.Concat(alerts)
            + (unscored > 0 ? $", {unscored:N0} cells failed or not converged" : "");
    }

    /// <summary>The first release had one threshold, and did not name it.</summary>
    private static string CrossingOf(RunInfo run) =>
        !run.ThresholdCrossed ? ""
        : run.Crossed is [] or ["fail_above", ..] ? $", above {run.FailAbove} {run.Unit}".TrimEnd()
        : run.Crossed is ["fail_coverage", ..] ? ", too little coverage"
        : ", a model is missing";
}
