using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Input.Phrasing;
using GotEval.Reports;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;
using GotEval.Reports.Tables;

namespace GotEval.Cli.Commands;

internal sealed class ReportCommand : ClientCommand
{
    private readonly RunArgument _run;
    private readonly RankingArguments _ranking;
    private readonly FolderOption _out = new();
    private readonly BaselineOption _baseline = new();
    private readonly Option<string> _model = new("--model")
    {
        HelpName = "NAME",
        Description = "The model whose products, locales and cells the page shows. [default: the best]",
    };
    private readonly OutlinesOption _outlines = new();

    public ReportCommand()
        : base(
            "report",
            "Writes which model is better, where it is wrong and whether that is noise: "
                + "report.html, comparison.csv, locales.csv, lanes.csv, products.csv and product-excess.csv.",
            "report latest --baseline last-week",
            "report latest --model far-miss --outlines regions.geojson --out review"
        )
    {
        _run = new RunArgument(this, needsResults: true);
        Add(_out);
        Add(_baseline);
        Add(_model);
        Add(_outlines);
        _ranking = new RankingArguments(this);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        using var folder = _out.Open(parsed);
        folder.Check();
        var options = _ranking.AddTo(
            new ReportOptions(parsed.GetValue(_baseline), parsed.GetValue(_model), _outlines.Read(parsed)),
            parsed
        );
        var results = await _run.OpenAsync(parsed, client, cancellationToken);
        await ReportFiles.CheckAsync(folder, results.Info.Id, withGroups: (options.GroupBy ?? results.Info.GroupBy) is not null);
        var report = await RunReport.ReadAsync(results, options, cancellationToken);
        var page = await PageContent.GatherAsync(report, cancellationToken);
        ReportFiles.StagePage(folder, await page.RenderAsync());
        ReportFiles.StageTables(folder, report, ReportFiles.TableNames);
        RunExport.StageGroups(report.Verdict, folder, TableFormat.Csv);
        folder.Commit();
        Console.WriteLine(UserText.Printable($"{page.Finding.Headline}. {page.Finding.Lead}"));
        Console.WriteLine($"Tables of run {results.Info.Id}: {folder.Path}");
        Console.WriteLine($"Report: {Path.Combine(folder.Path, ReportFiles.Page)}");
        Messages.Repairs(results.Repaired);
        Messages.Warnings(report.Verdict.Cautions);
        return ExitCode.Done;
    }
}
