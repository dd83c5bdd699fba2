using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Cli.Commands;

internal sealed class CorrectCommand : ClientCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "The scorecard." };
    private readonly InputArguments _rows;

    public CorrectCommand()
        : base(
            "correct",
            "Corrects rows of a scorecard. Each goes to the run that holds its period, and stays until the source's own row changes.",
            "correct nightly --actuals late.csv"
        )
    {
        Add(_name);
        _rows = new InputArguments(this, withGeography: false);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var name = parsed.GetRequiredValue(_name);
        var rows = _rows.Read(parsed, (await client.Scorecards.OpenAsync(name, cancellationToken)).InputOptions);
        var correction = new Correction
        {
            Forecasts = rows.Forecasts,
            Actuals = rows.Actuals,
            Data = rows.Data,
            InputOptions = rows.Options,
        };
        var run = await WithSiloAsync(
            client.Scorecards.CorrectAsync(name, correction, cancellationToken),
            parsed,
            client,
            cancellationToken
        );
        run = await ProgressDisplay.WaitAsync(client, run, cancellationToken);
        if (run.State != RunState.Completed)
        {
            Messages.Error(run.State == RunState.Cancelled ? $"Run {run.Id} was cancelled." : $"Run {run.Id} failed. {run.Error}");
            return ExitCode.Failure;
        }

        var card = await client.Scorecards.OpenAsync(name, cancellationToken);
        if ((await card.ReadCorrectionsAsync(null, cancellationToken)).Where(row => row.Run == run.Id).ToList() is { Count: > 0 } made)
        {
            ScorecardText.PrintCorrections(made);
            Console.WriteLine($"Run {run.Id} corrected {Wording.Count(made.Count, "row")} of scorecard {name}.");
        }
        else
        {
            Console.WriteLine($"Scorecard {name} has these values already, so nothing was changed.");
        }

        run.Input.Notes.ToList().ForEach(note => Messages.Say($"note: {note}"));
        ScorecardText.PrintAlerts(card.Nights.FirstOrDefault(night => night.Run == run.Id)?.Alerts ?? []);
        return RunEnding.ExitCodeOf(run, thresholdCrossed: false);
    }
}
