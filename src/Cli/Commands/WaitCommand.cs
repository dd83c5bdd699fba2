using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Client;

namespace GotEval.Cli.Commands;

internal sealed class WaitCommand : ClientCommand
{
    private readonly RunArgument _run;
    private readonly OutputArguments _output;
    private readonly ThresholdArguments _thresholds;

    public WaitCommand()
        : base(
            "wait",
            "Waits for a run to end, resuming it if it was interrupted. It writes the result files only when --out is given.",
            "wait latest --out results"
        )
    {
        _run = new RunArgument(this, needsResults: false);
        _output = new OutputArguments(this);
        _thresholds = new ThresholdArguments(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var withFiles = _output.IsGiven(parsed);
        var run = await _run.ResolveAsync(parsed, client, cancellationToken);
        if (withFiles)
        {
            await _output.CheckAsync(parsed, run.GroupBy);
        }

        return await RunEnding.FinishAsync(
            parsed,
            client,
            run with
            {
                Terms = _thresholds.Read(parsed).Over(run.Terms),
            },
            _output,
            withFiles,
            cancellationToken
        );
    }
}
