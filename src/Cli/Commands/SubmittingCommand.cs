using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Cli.Commands;

/// <summary>A command that makes a new run and, unless detached, sees it through.</summary>
internal abstract class SubmittingCommand : ClientCommand
{
    private readonly OutputArguments _output;
    private readonly ThresholdArguments _thresholds;
    private readonly Option<bool> _detach = new("--detach")
    {
        Description = "Prints the run's id and leaves the run to the cluster. `goteval wait` fetches its results.",
    };

    protected SubmittingCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        _output = new OutputArguments(this);
        Add(_detach);
        _thresholds = new ThresholdArguments(this);
    }

    protected RunTerms TermsOf(ParseResult parsed) => _output.Ranking.AddTo(_thresholds.Read(parsed), parsed);

    /// <summary>Refuses a baseline that the forecasts lack, before anything is solved.</summary>
    protected Action<IReadOnlyList<Series>> BaselineCheck(ParseResult parsed) => _output.ReportOptionsOf(parsed).Check;

    /// <summary>Refuses a folder with a user's file where the groups of an earlier run would go.</summary>
    protected Task CheckGroupsAsync(ParseResult parsed, string? groupBy) =>
        parsed.GetValue(_detach) ? Task.CompletedTask : _output.CheckAsync(parsed, groupBy);

    protected abstract Task<RunInfo> SubmitAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken);

    protected sealed override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var detach = parsed.GetValue(_detach);
        if (!detach)
        {
            await _output.CheckAsync(parsed);
        }
        else if (Store.IsEmbedded(parsed))
        {
            throw new BadInputException(
                "--detach needs --cluster, since a run on a folder stops with its command. Add --cluster, or leave out --detach."
            );
        }

        var run = await WithSiloAsync(SubmitAsync(parsed, client, cancellationToken), parsed, client, cancellationToken);
        if (!detach)
        {
            return await RunEnding.FinishAsync(parsed, client, run, _output, withFiles: true, cancellationToken);
        }

        Console.WriteLine(run.Id);
        return ExitCode.Done;
    }
}
