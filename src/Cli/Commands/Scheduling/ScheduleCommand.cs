using System.CommandLine;
using GotEval.Client;

namespace GotEval.Cli.Commands.Scheduling;

/// <summary>A command on one schedule.</summary>
internal abstract class ScheduleCommand : ClientCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "The schedule's name." };

    protected ScheduleCommand(string name, string description, params string[] examples)
        : base(name, description, examples) => Add(_name);

    protected sealed override Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken) =>
        RunAsync(parsed.GetRequiredValue(_name), parsed, client, cancellationToken);

    protected abstract Task<int> RunAsync(string name, ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken);
}
