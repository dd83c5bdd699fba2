using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;
using GotEval.Running.Scheduling;

namespace GotEval.Cli.Commands;

internal sealed class ScorecardCommand : ClientCommand
{
    private readonly Argument<string> _name = new("NAME")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The scorecard. With none, all are listed.",
    };
    private readonly Option<string> _from = RangeOptions.From();
    private readonly Option<string> _to = RangeOptions.To();
    private readonly Option<string> _dismiss = new("--dismiss")
    {
        HelpName = "DATE",
        Description = "Accepts the standing alerts of that night, or with 'all' of every night, and writes no files.",
    };
    private readonly OutputArguments _output;

    public ScorecardCommand()
        : base(
            "scorecard",
            "Writes the current score of every product and period under one name, as result files and a report, or lists the scorecards.",
            "scorecard",
            "scorecard nightly --from 2025-03 --to 2025-03 --out march",
            "scorecard nightly --dismiss 2025-03-23"
        )
    {
        Add(_name);
        Add(_from);
        Add(_to);
        Add(_dismiss);
        _output = new OutputArguments(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        if (parsed.GetValue(_name) is not { } name)
        {
            return _output.IsGiven(parsed) || (parsed.GetValue(_from) ?? parsed.GetValue(_to) ?? parsed.GetValue(_dismiss)) is not null
                ? throw new BadInputException(
                    "--from, --to, --out and --dismiss are for one scorecard. Give its name, as `goteval scorecard` lists it."
                )
                : await ListAsync(client, cancellationToken);
        }

        if (parsed.GetValue(_dismiss) is { } night)
        {
            return _output.IsGiven(parsed) || (parsed.GetValue(_from) ?? parsed.GetValue(_to)) is not null
                ? throw new BadInputException("--dismiss writes no files. Give --from, --to and --out in a command of their own.")
                : await DismissAsync(client, name, night, cancellationToken);
        }

        var card = await client.Scorecards.OpenAsync(name, cancellationToken);
        var range = card.ResolveRange(parsed.GetValue(_from), parsed.GetValue(_to));
        using var folder = _output.Open(parsed);
        await _output.CheckAsync(parsed, card.GroupBy);
        await OwnFiles.RequireAsync(folder, ScorecardExport.NamesOf(_output.FormatOf(parsed)));
        ScorecardText.PrintAlerts(card.Info.Alerts);

        var (results, format, options) = (
            await card.ReadResultsAsync(range, cancellationToken),
            _output.FormatOf(parsed),
            _output.ReportOptionsOf(parsed)
        );
        var verdict = await RunVerdict.ReadAsync(results, options, cancellationToken);
        await RunExport.StageAsync(results, folder, format, cancellationToken);
        await ScorecardExport.StageAsync(card, range, folder, format, cancellationToken);
        RunExport.StageGroups(verdict, folder, format);
        await StaleFiles.RemoveAsync(folder, run: null, format);
        folder.Commit();

        ClosingTables.Print(verdict);
        if (await card.ReadCorrectionsAsync(range, cancellationToken) is { Count: > 0 } corrected)
        {
            ScorecardText.PrintCorrections(corrected);
            Console.WriteLine();
        }

        Console.WriteLine($"Results of scorecard {name}: {folder.Path}");
        if (_output.WantsReport(parsed))
        {
            await WriteReportAsync(
                await RunReport.ReadAsync(results, Task.FromResult(verdict), options, cancellationToken),
                folder,
                cancellationToken
            );
        }

        results.Info.Input.Notes.Except(verdict.Cautions).ToList().ForEach(note => Messages.Say($"note: {note}"));
        Messages.Warnings(verdict.Cautions);
        return ExitCode.Done;
    }

    private static async Task<int> DismissAsync(EvaluationClient client, string name, string night, CancellationToken cancellationToken)
    {
        foreach (var alert in await client.Scorecards.DismissAsync(name, DatePlaceholders.NightOf(night), cancellationToken))
        {
            Console.WriteLine($"Dismissed {ScorecardText.NameOf(alert)}: {alert.Message}");
        }

        ScorecardText.PrintAlerts((await client.Scorecards.OpenAsync(name, cancellationToken)).Info.Alerts);
        return ExitCode.Done;
    }

    private static async Task<int> ListAsync(EvaluationClient client, CancellationToken cancellationToken)
    {
        if (await client.Scorecards.ListAsync(cancellationToken).ToListAsync(cancellationToken) is { Count: > 0 } cards)
        {
            ScorecardText.PrintList(cards);
            await foreach (var info in client.Schedules.ListAsync(cancellationToken))
            {
                ScheduleText.PrintWait(info);
            }
        }
        else
        {
            Messages.Say(
                $"There are no scorecards in {client.Backend.Blobs.Location}. A schedule or `goteval score --scorecard NAME` makes one."
            );
        }

        return ExitCode.Done;
    }

    /// <summary>Users keep a locales.csv or a products.csv of their own, which costs only that one table.</summary>
    private static async Task WriteReportAsync(RunReport report, OutputFolder folder, CancellationToken cancellationToken)
    {
        var free = await ReportFiles
            .TableNames.ToAsyncEnumerable()
            .Where(async (name, _) => await OwnFiles.IsFreeAsync(folder, name))
            .ToListAsync(cancellationToken);
        ReportFiles.StagePage(folder, await PageContent.RenderAsync(report, cancellationToken));
        ReportFiles.StageTables(folder, report, free);
        folder.Commit();
        Console.WriteLine($"Report: {Path.Combine(folder.Path, ReportFiles.Page)}");
        foreach (var name in ReportFiles.TableNames.Except(free))
        {
            Messages.Say($"note: {name} there is not from GotEval, so it was left alone. Give --out another folder for that table.");
        }
    }
}
