using System.CommandLine;
using GotEval.Client;

namespace GotEval.Cli;

/// <summary>A command with examples for its help.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction(RunAsync);
    }

    /// <summary>Command lines, without the tool's name.</summary>
    public IReadOnlyList<string> Examples { get; }

    /// <returns>An <see cref="ExitCode"/>.</returns>
    protected abstract Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken);
}

/// <summary>A command that works on a store, through its client.</summary>
internal abstract class ClientCommand : ToolCommand
{
    protected ClientCommand(string name, string description, params string[] examples)
        : base(name, description, examples) => Store = new StoreArguments(this);

    protected StoreArguments Store { get; }

    // The client is left to the end of the process: its silo holds no state, and stopping it would only delay the exit.
    protected sealed override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken) => RunAsync(parsed, Store.Open(parsed), cancellationToken);

    /// <returns>An <see cref="ExitCode"/>.</returns>
    protected abstract Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken);
}
