using GotEval.Client;
using GotEval.Reports.Tables;

namespace GotEval.Reports;

/// <summary>What a scorecard's folder holds besides a run's files: where it stands, and what was corrected.</summary>
internal static class ScorecardExport
{
    public const string Corrections = "corrections";

    public static IEnumerable<string> NamesOf(TableFormat format) => [OwnFiles.Scorecard, OutputFolder.FileName(Corrections, format)];

    public static async Task StageAsync(
        Scorecard card,
        ScoreFilter range,
        OutputFolder folder,
        TableFormat format,
        CancellationToken cancellationToken
    )
    {
        folder.Stage(OwnFiles.Scorecard, file => RunExport.WriteJson(card.Info, file));
        if (await card.ReadCorrectionsAsync(range, cancellationToken) is { Count: > 0 } rows)
        {
            folder.Stage(Corrections, ScorecardTables.Corrections(rows), format);
        }
    }
}
