using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Input.Phrasing;

namespace GotEval.Cli.Commands;

internal sealed class ForgetCommand : ClientCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "The scorecard." };
    private readonly Option<string> _model = new("--model") { HelpName = "NAME", Description = "Only this model's scores." };
    private readonly Option<string> _from = RangeOptions.From();
    private readonly Option<string> _to = RangeOptions.To();
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Only says what would go." };

    public ForgetCommand()
        : base(
            "forget",
            "Removes a model or some periods from a scorecard, or with no option the whole scorecard. Its runs stay.",
            "forget nightly --model trial --dry-run",
            "forget nightly --from 2025-03-01 --to 2025-03-02"
        )
    {
        Add(_name);
        Add(_model);
        Add(_from);
        Add(_to);
        Add(_dryRun);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var name = parsed.GetRequiredValue(_name);
        var options = new ForgetOptions
        {
            Model = parsed.GetValue(_model),
            From = parsed.GetValue(_from),
            To = parsed.GetValue(_to),
            DryRun = parsed.GetValue(_dryRun),
        };
        var (periods, cells) = await client.Scorecards.ForgetAsync(name, options, cancellationToken);
        var scores = periods is [var first, ..]
            ? $"{Wording.Count(cells, "cell")} in {Wording.Count(periods.Count, "period")} ({Wording.Escape(first.Label, 60)}{(periods.Count > 1 ? $" to {Wording.Escape(periods[^1].Label, 60)}" : "")})"
            : "no scores";
        var isWhole = options is { Model: null, From: null, To: null };
        Console.WriteLine(
            $"{(options.DryRun ? "Would remove" : "Removed")} {(isWhole ? $"scorecard {name}, with {scores}" : $"{scores} from scorecard {name}")}."
        );
        if (await client.Schedules.ListAsync(cancellationToken).AnyAsync(one => one.Schedule.Name == name, cancellationToken))
        {
            Messages.Say($"note: Schedule {name} goes on, and brings back whatever the files that it reads from now on have.");
        }

        return ExitCode.Done;
    }
}
