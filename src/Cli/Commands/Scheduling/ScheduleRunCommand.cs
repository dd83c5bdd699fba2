using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Running.Scheduling;

namespace GotEval.Cli.Commands.Scheduling;

internal sealed class ScheduleRunCommand : ScheduleCommand
{
    private readonly Option<string> _date = new("--date")
    {
        HelpName = "DATE",
        Description = "What {date} stands for, such as 2025-01-12. [default: today in the schedule's zone]",
    };
    private readonly OutputArguments _output;

    public ScheduleRunCommand()
        : base(
            "run",
            "Runs a schedule once now, to try it or to make up for a night. It writes the result files only when --out is given.",
            "schedule run nightly --date 2025-01-12"
        )
    {
        Add(_date);
        _output = new OutputArguments(this);
    }

    protected override async Task<int> RunAsync(
        string name,
        ParseResult parsed,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        var withFiles = _output.IsGiven(parsed);
        if (withFiles)
        {
            await _output.CheckAsync(parsed, (await client.Schedules.GetAsync(name, cancellationToken)).Schedule.GroupBy);
        }

        var started = client.Schedules.RunNowAsync(name, DatePlaceholders.DateOf(parsed.GetValue(_date)), cancellationToken);
        var run = await WithSiloAsync(started, parsed, client, cancellationToken);
        return run is { State: RunState.Failed, Cells: 0 }
            ? throw new BadInputException($"Run {run.Id} failed. {run.Error}")
            : await RunEnding.FinishAsync(parsed, client, run, _output, withFiles, cancellationToken);
    }
}
