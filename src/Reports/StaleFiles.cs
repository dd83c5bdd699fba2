using GotEval.Contracts;
using GotEval.Reports.Tables;

namespace GotEval.Reports;

/// <summary>Keeps an output folder to one run, so that nobody reads an earlier run's file for the newest one's.</summary>
internal static class StaleFiles
{
    /// <summary>Removes another run's report, and its tables in the formats that are not about to be replaced.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="run">The run that is about to be written. Null for a scorecard, whose every export may differ.</param>
    /// <param name="replaced">The format of its tables.</param>
    public static async Task RemoveAsync(OutputFolder folder, RunId? run, TableFormat replaced)
    {
        if (run is not null && OwnFiles.RunIn(folder) == run && !await OwnFiles.IsOwnAsync(folder, OwnFiles.Scorecard))
        {
            return;
        }

        // Not every export has groups or corrections, so theirs may have no successor.
        var tables =
            from format in Enum.GetValues<TableFormat>()
            from table in (string[])[RunExport.Groups, ScorecardExport.Corrections, .. format == replaced ? [] : RunExport.Tables]
            select OutputFolder.FileName(table, format);
        await OwnFiles.RemoveAsync(folder, [.. tables, .. ReportFiles.Names, OwnFiles.Scorecard]);
    }
}
