using System.CommandLine;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Cli.Commands;

internal sealed class RecoverCommand : ScorecardChangeCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "The scorecard." };

    public RecoverCommand()
        : base(
            "recover",
            "Brings back the scores that an earlier release lost from a scorecard, from the runs that remain.",
            "recover nightly"
        ) => Add(_name);

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var name = parsed.GetRequiredValue(_name);
        var before = await (await client.Scorecards.OpenAsync(name, cancellationToken)).ReadTrendAsync(null, cancellationToken);
        if (await WithSiloAsync(client.Scorecards.RecoverAsync(name, cancellationToken), parsed, client, cancellationToken) is not { } run)
        {
            Console.WriteLine($"Scorecard {name} has all that its remaining runs have, so nothing was changed.");
            return ExitCode.Done;
        }

        return await FinishAsync(client, run, TellAsync, cancellationToken);

        async Task TellAsync(Scorecard card)
        {
            var after = await card.ReadTrendAsync(null, cancellationToken);
            var periods = after.Select(Gist).Except(before.Select(Gist)).DistinctBy(row => row.Period).Count();
            Console.WriteLine(
                $"Run {run.Id} mended {Wording.Count(periods, "period")} of scorecard {name}. "
                    + $"It has {Wording.Count(after.Sum(row => row.Cells), "cell")}, and had {Wording.Number(before.Sum(row => row.Cells))}."
            );
        }

        static (Period? Period, Series, long, double, double?) Gist(Aggregate row) =>
            (row.Period, row.Series, row.Cells, row.ActualTotal, row.Wape);
    }
}
