using System.CommandLine;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;
using GotEval.Reports.Tables;

namespace GotEval.Cli.Options;

/// <summary>Where and how a run's files are written.</summary>
internal sealed class OutputArguments
{
    private readonly FolderOption _out = new();
    private readonly WordOption<TableFormat> _format = new("--format", "The format of the result tables. [default: csv]");
    private readonly Option<bool> _noReport = new("--no-report") { Description = $"Leaves out the page {ReportFiles.Page}." };
    private readonly BaselineOption _baseline = new();

    public OutputArguments(Command command)
    {
        command.Add(_out);
        command.Add(_format);
        command.Add(_noReport);
        command.Add(_baseline);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_out) is not null;

    /// <summary>Refuses unusable options before any work is spent.</summary>
    public void Check(ParseResult parsed)
    {
        using var folder = _out.Open(parsed);
        folder.Check();
        if (parsed.GetValue(_noReport) && parsed.GetValue(_baseline) is not null)
        {
            throw new BadInputException("--baseline is for the report, which --no-report leaves out. Give only one of them.");
        }
    }

    public ReportOptions ReportOptionsOf(ParseResult parsed) => new(parsed.GetValue(_baseline));

    /// <summary>Starts on the page, which another core can make while the scores are printed and written.</summary>
    /// <returns>Null under <c>--no-report</c>.</returns>
    public Task<string>? StartPage(ParseResult parsed, RunResults results, CancellationToken cancellationToken) =>
        parsed.GetValue(_noReport) ? null : Task.Run(() => RenderPageAsync(parsed, results, cancellationToken), cancellationToken);

    /// <summary>The scores come first, so that a page that fails does not cost them.</summary>
    public async Task WriteAsync(ParseResult parsed, RunResults results, Task<string>? page, CancellationToken cancellationToken)
    {
        using var folder = _out.Open(parsed);
        var format = parsed.GetValue(_format) ?? TableFormat.Csv;
        await RunExport.StageAsync(results, folder, format, cancellationToken);
        await StaleFiles.RemoveAsync(folder, results.Info.Id, format);
        folder.Commit();
        Console.WriteLine($"Results of run {results.Info.Id}: {folder.Path}");
        if (page is not null)
        {
            ReportFiles.StagePage(folder, await page);
            folder.Commit();
            Console.WriteLine($"Report: {Path.Combine(folder.Path, ReportFiles.Page)}");
        }
    }

    private async Task<string> RenderPageAsync(ParseResult parsed, RunResults results, CancellationToken cancellationToken)
    {
        var report = await RunReport.ReadAsync(results, ReportOptionsOf(parsed), cancellationToken);
        return await PageContent.RenderAsync(report, cancellationToken);
    }
}
