using System.Text;
using GotEval.Contracts;
using GotEval.Reports.Findings;
using GotEval.Reports.Tables;

namespace GotEval.Reports;

/// <summary>A report's files in an output folder, which never holds one run's report beside another's scores.</summary>
internal static class ReportFiles
{
    public const string Page = "report.html";

    public static IReadOnlyList<string> TableNames { get; } =
    ["comparison.csv", "locales.csv", "lanes.csv", "products.csv", "product-excess.csv"];

    public static IEnumerable<string> Names => TableNames.Append(Page);

    /// <exception cref="BadInputException">The report would overwrite a user's file, or stand beside other scores.</exception>
    public static async Task CheckAsync(OutputFolder folder, RunId run, bool withGroups)
    {
        var isScorecard = await OwnFiles.IsOwnAsync(folder, OwnFiles.Scorecard);
        if (OwnFiles.RunIn(folder) is { } other && (isScorecard || other != run))
        {
            throw new BadInputException(
                $"{folder.Path} holds the scores of {(isScorecard ? "a scorecard" : $"run {other}")}, not of run {run}. "
                    + $"Give --out another folder, or first run `goteval export {run}` to this one."
            );
        }

        await OwnFiles.RequireAsync(folder, withGroups ? Names.Append(OutputFolder.FileName(RunExport.Groups, TableFormat.Csv)) : Names);
    }

    public static void StagePage(OutputFolder folder, string page) => folder.Stage(Page, file => file.Write(Encoding.UTF8.GetBytes(page)));

    /// <summary>Stages those of the tables that are named.</summary>
    public static void StageTables(OutputFolder folder, RunReport report, IReadOnlyList<string> names)
    {
        Stage("comparison", report.ComparisonTable());
        Stage("locales", report.LocaleTable());
        Stage("lanes", report.LaneTable());
        Stage("products", report.ProductTable());
        Stage("product-excess", report.ExcessTable());

        void Stage<TRow>(string name, Table<TRow> table)
        {
            if (names.Contains(OutputFolder.FileName(name, TableFormat.Csv)))
            {
                folder.Stage(name, table, TableFormat.Csv);
            }
        }
    }
}
