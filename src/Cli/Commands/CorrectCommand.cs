using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Cli.Commands;

internal sealed class CorrectCommand : ScorecardChangeCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "The scorecard." };
    private readonly Option<string> _undo = new("--undo")
    {
        HelpName = "RUN",
        Description = "Withdraws the correction that this run made, in place of making one.",
    };
    private readonly InputArguments _rows;

    public CorrectCommand()
        : base(
            "correct",
            "Corrects rows of a scorecard. Each goes to the run that holds its period, and stays until the source's own row changes.",
            "correct nightly --actuals late.csv",
            "correct nightly --undo 20250323-091502-0a1b2c3d"
        )
    {
        Add(_name);
        Add(_undo);
        _rows = new InputArguments(this, withGeography: false);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var name = parsed.GetRequiredValue(_name);
        var rows = _rows.Read(parsed, (await client.Scorecards.OpenAsync(name, cancellationToken)).CorrectionOptions);
        if (parsed.GetValue(_undo) is { } undone)
        {
            return rows is { Forecasts.Count: 0, Actuals.Count: 0, Data.Count: 0 }
                ? await UndoAsync(name, undone, parsed, client, cancellationToken)
                : throw new BadInputException("--undo takes no rows. Withdraw the correction first, and then send the new rows.");
        }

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
        return await FinishAsync(client, run, TellAsync, cancellationToken);

        async Task TellAsync(Scorecard card)
        {
            if ((await card.ReadCorrectionsAsync(null, cancellationToken)).Where(row => row.Run == run.Id).ToList() is { Count: > 0 } made)
            {
                ScorecardText.PrintCorrections(made);
                Console.WriteLine($"Run {run.Id} corrected {Wording.Count(made.Count, "row")} of scorecard {name}.");
                Console.WriteLine($"To withdraw it: goteval correct {name} --undo {run.Id}");
            }
            else
            {
                Console.WriteLine($"Scorecard {name} has these values already, so nothing was changed.");
            }
        }
    }

    private async Task<int> UndoAsync(
        string name,
        string typed,
        ParseResult parsed,
        EvaluationClient client,
        CancellationToken cancellationToken
    )
    {
        // The run may have been pruned while its rows still hold.
        var correction = RunId.TryParse(typed, out var id)
            ? id
            : (await client.ResolveAsync(typed, cancellationToken: cancellationToken)).Id;
        var run = await WithSiloAsync(
            client.Scorecards.UndoAsync(name, correction, cancellationToken: cancellationToken),
            parsed,
            client,
            cancellationToken
        );
        return await FinishAsync(client, run, TellAsync, cancellationToken);

        async Task TellAsync(Scorecard card)
        {
            var rows = (await card.ReadCorrectionsAsync(null, cancellationToken)).Where(row => row.Run == correction).ToList();
            var replaced = rows.Count(row => row.EndedBy != run.Id);
            Console.WriteLine(
                $"Run {run.Id} withdrew correction {correction} of scorecard {name}, with {Wording.Count(rows.Count, "row")}."
                    + (replaced > 0 ? $" Of those, {Wording.Number(replaced)} had been replaced since, and kept the newer value." : "")
            );
        }
    }
}
