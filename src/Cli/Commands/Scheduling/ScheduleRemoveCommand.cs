using System.CommandLine;
using GotEval.Client;

namespace GotEval.Cli.Commands.Scheduling;

internal sealed class ScheduleRemoveCommand()
    : ScheduleCommand("remove", "Removes a schedule. Its runs and its files stay.", "schedule remove nightly")
{
    protected override async Task<int> RunAsync(
        string name,
        ParseResult parsed,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        await client.Schedules.RemoveAsync(name, cancellationToken);
        Console.WriteLine($"Schedule {name} is removed.");
        return ExitCode.Done;
    }
}
