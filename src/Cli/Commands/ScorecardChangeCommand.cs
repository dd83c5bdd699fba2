using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;

namespace GotEval.Cli.Commands;

/// <summary>A command that changes a scorecard through a run, and sees that run through.</summary>
internal abstract class ScorecardChangeCommand(string name, string description, params string[] examples)
    : ClientCommand(name, description, examples)
{
    /// <param name="client">The client that has the run.</param>
    /// <param name="run">The run.</param>
    /// <param name="tell">Says what it did, given the scorecard as it then stands.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    protected static async Task<int> FinishAsync(
        EvaluationClient client,
        RunInfo run,
        Func<Scorecard, Task> tell,
        CancellationToken cancellationToken
    )
    {
        run = await ProgressDisplay.WaitAsync(client, run, cancellationToken);
        if (run.State != RunState.Completed)
        {
            Messages.Error(run.State == RunState.Cancelled ? $"Run {run.Id} was cancelled." : $"Run {run.Id} failed. {run.Error}");
            return ExitCode.Failure;
        }

        var card = await client.Scorecards.OpenAsync(run.Scorecard!, cancellationToken);
        await tell(card);
        run.Input.Notes.ToList().ForEach(note => Messages.Say($"note: {note}"));
        ScorecardText.PrintAlerts(card.Info.Alerts);
        return RunEnding.ExitCodeOf(run, thresholdCrossed: false);
    }
}
