using System.Text;
using GotEval.Contracts;
using GotEval.Reports.Findings;
using GotEval.Reports.Page;
using GotEval.Reports.Tables;

namespace GotEval.Reports;

/// <summary>A report's files in an output folder, which never holds one run's report beside another's scores.</summary>
/// <remarks>Users have their own locales.csv and products.csv, so a file counts as a report's only if it starts like one.</remarks>
internal static class ReportFiles
{
    public const string Page = "report.html";

    private static readonly Dictionary<string, string> TableStarts = new()
    {
        ["comparison.csv"] = "model,horizon,rank,wape_rank,",
        ["locales.csv"] = "model,horizon,locale,name,actual,surplus,",
        ["lanes.csv"] = "model,horizon,from,to,lanes,",
        ["products.csv"] = "model,horizon,period,rank,product,",
    };

    /// <exception cref="BadInputException">The report would overwrite a user's file, or stand beside another run's scores.</exception>
    public static void Check(OutputFolder folder, RunId run)
    {
        if (StaleFiles.RunIn(folder) is { } other && other != run)
        {
            throw new BadInputException(
                $"{folder.Path} holds the scores of run {other}, not of run {run}. "
                    + $"Give --out another folder, or first run `goteval export {run}` to this one."
            );
        }

        foreach (var (name, start) in TableStarts)
        {
            if (Path.Combine(folder.Path, name) is var path && Path.Exists(path) && !StartsWith(path, start))
            {
                throw new BadInputException($"{path} is not from a report, so it was left alone. Give --out another folder.");
            }
        }
    }

    public static void StagePage(OutputFolder folder, string page) => folder.Stage(Page, file => file.Write(Encoding.UTF8.GetBytes(page)));

    public static void StageTables(OutputFolder folder, RunReport report)
    {
        folder.Stage("comparison", report.ComparisonTable(), TableFormat.Csv);
        folder.Stage("locales", report.LocaleTable(), TableFormat.Csv);
        folder.Stage("lanes", report.LaneTable(), TableFormat.Csv);
        folder.Stage("products", report.ProductTable(), TableFormat.Csv);
    }

    public static void Remove(OutputFolder folder)
    {
        foreach (var (name, start) in TableStarts.Append(new(Page, PageContent.Start)))
        {
            if (Path.Combine(folder.Path, name) is var path && StartsWith(path, start))
            {
                File.Delete(path);
            }
        }
    }

    private static bool StartsWith(string path, string start)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var reader = File.OpenText(path);
        var head = new char[start.Length];
        return head.AsSpan(0, reader.ReadBlock(head)).SequenceEqual(start);
    }
}
