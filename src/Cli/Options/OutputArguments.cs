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
        Ranking = new RankingArguments(command);
    }

    public RankingArguments Ranking { get; }

    public OutputFolder Open(ParseResult parsed) => _out.Open(parsed);

    public bool WantsReport(ParseResult parsed) => !parsed.GetValue(_noReport);

    public TableFormat FormatOf(ParseResult parsed) => parsed.GetValue(_format) ?? TableFormat.Csv;

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_out) is not null;

    /// <summary>Refuses unusable options before any work is spent.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="groupBy">What the run is grouped by if the command line does not say.</param>
    public async Task CheckAsync(ParseResult parsed, string? groupBy = null)
    {
        using var folder = _out.Open(parsed);
        folder.Check();
        var names = RunExport.NamesOf(FormatOf(parsed), withGroups: (ReportOptionsOf(parsed).GroupBy ?? groupBy) is not null);
        await OwnFiles.RequireAsync(folder, WantsReport(parsed) ? names.Append(ReportFiles.Page) : names);

        if (parsed.GetValue(_noReport) && parsed.GetValue(_baseline) is not null)
        {
            throw new BadInputException("--baseline is for the report, which --no-report leaves out. Give only one of them.");
        }
    }

    public ReportOptions ReportOptionsOf(ParseResult parsed) => Ranking.AddTo(new ReportOptions(parsed.GetValue(_baseline)), parsed);

    /// <summary>Starts on the verdict and the page, which another core can make while the scores are written.</summary>
    /// <returns>The page is null under <c>--no-report</c>, and when no files are wanted.</returns>
    public Review StartReview(ParseResult parsed, RunResults results, bool withFiles, CancellationToken cancellationToken)
    {
        var options = ReportOptionsOf(parsed);
        var verdict = Task.Run(() => RunVerdict.ReadAsync(results, options, cancellationToken), cancellationToken);
        return new(verdict, withFiles && !parsed.GetValue(_noReport) ? Task.Run(RenderAsync, cancellationToken) : null);

        async Task<string> RenderAsync() => await PageContent.RenderAsync(results, verdict, options, cancellationToken);
    }

    /// <summary>The scores come first, so that a verdict or a page that fails does not cost them.</summary>
    public async Task WriteAsync(
        ParseResult parsed,
        RunResults results,
        Review review,
        Action<RunVerdict>? show,
        CancellationToken cancellationToken
    )
    {
        // Again, since a user's file may have come while the run went on.
        await CheckAsync(parsed, results.Info.GroupBy);
        using var folder = _out.Open(parsed);
        var format = FormatOf(parsed);
        await RunExport.StageAsync(results, folder, format, cancellationToken);
        await StaleFiles.RemoveAsync(folder, results.Info.Id, format);
        folder.Commit();
        var verdict = await review.Verdict;
        show?.Invoke(verdict);
        RunExport.StageGroups(verdict, folder, format);
        folder.Commit();
        Console.WriteLine($"Results of run {results.Info.Id}: {folder.Path}");
        if (review.Page is { } page)
        {
            ReportFiles.StagePage(folder, await page);
            folder.Commit();
            Console.WriteLine($"Report: {Path.Combine(folder.Path, ReportFiles.Page)}");
        }
    }
}

/// <summary>The verdict on a run and its page, both under way.</summary>
internal sealed record Review(Task<RunVerdict> Verdict, Task<string>? Page);
