using System.CommandLine;
using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Cli.Options;

/// <summary>A run named on the command line.</summary>
internal sealed class RunArgument : Argument<string>
{
    private readonly bool _needsResults;

    public RunArgument(Command command, bool needsResults, string name = "RUN")
        : base(name)
    {
        _needsResults = needsResults;
        Description =
            $"A run id, 'latest' for the newest {(needsResults ? "completed " : "")}run, or a scorecard's NAME@latest or NAME@DATE.";
        command.Add(this);
    }

    public Task<RunInfo> ResolveAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken) =>
        client.ResolveAsync(parsed.GetRequiredValue(this), _needsResults, cancellationToken);

    public async Task<RunResults> OpenAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken) =>
        await client.OpenAsync((await ResolveAsync(parsed, client, cancellationToken)).Id, cancellationToken);
}
