using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;

namespace GotEval.Cli.Commands;

/// <summary>A command that works on a store, through its client.</summary>
internal abstract class ClientCommand : ToolCommand
{
    private static readonly TimeSpan UsualConnectTime = TimeSpan.FromSeconds(3);

    protected ClientCommand(string name, string description, params string[] examples)
        : base(name, description, examples) => Store = new StoreArguments(this);

    protected StoreArguments Store { get; }

    // The client is left to the end of the process: its silo holds no state, and stopping it would only delay the exit.
    protected sealed override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken) =>
        RunAsync(parsed, Store.Open(parsed), cancellationToken);

    /// <returns>An <see cref="ExitCode"/>.</returns>
    protected abstract Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken);

    /// <summary>Awaits work that needs a silo, and says so when a cluster keeps it waiting.</summary>
    protected async Task<T> WithSiloAsync<T>(Task<T> work, ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        if (!Store.IsEmbedded(parsed) && !work.IsCompleted)
        {
            var (connected, late) = (client.Backend.ConnectAsync(cancellationToken), Task.Delay(UsualConnectTime, CancellationToken.None));
            if (await Task.WhenAny(work, connected, late) == late)
            {
                Messages.Say(
                    $"Waiting for the cluster at {client.Backend.Blobs.Location}. "
                        + "If it has no silo, start one with `goteval serve --cluster`."
                );
            }
        }

        return await work;
    }
}
