using System.Text.Json;
using GotEval.Client;
using GotEval.Client.Reading;
using GotEval.Contracts;
using GotEval.Reports.Findings;
using GotEval.Reports.Tables;
using GotEval.Storage.Formats;

namespace GotEval.Reports;

/// <summary>The four files of a run: its scores, its two aggregates and <c>run.json</c>.</summary>
internal static class RunExport
{
    public const string Groups = "groups";

    private static readonly JsonWriterOptions Indented = new() { Indented = true, NewLine = "\n" };

    public static IReadOnlyList<string> Tables { get; } = ["scores", "periods", "models"];

    /// <summary>The files that a run is about to be written to.</summary>
    public static IEnumerable<string> NamesOf(TableFormat format, bool withGroups) =>
        (withGroups ? Tables.Append(Groups) : Tables).Select(table => OutputFolder.FileName(table, format)).Append(OwnFiles.Run);

    public static async Task StageAsync(RunResults results, OutputFolder folder, TableFormat format, CancellationToken cancellationToken)
    {
        var measures = results.Measures;
        var scores = ResultTables.Lines(measures, results.Stored.ReadSorted(cancellationToken));
        await Task.Run(() => folder.Stage("scores", scores, format), cancellationToken);
        folder.Stage("periods", ResultTables.Periods(measures, results.Periods), format);
        folder.Stage("models", ResultTables.Models(measures, results.Models), format);
        folder.Stage(OwnFiles.Run, file => WriteRun(results.Info, file));
    }

    /// <summary>Stages the groups' table, if the verdict was reached by groups.</summary>
    public static void StageGroups(RunVerdict verdict, OutputFolder folder, TableFormat format)
    {
        if (verdict.Judgement.Ledger is { GroupBy: not null } ledger)
        {
            folder.Stage(Groups, ResultTables.Groups(verdict.Results.Measures, ledger.GroupAggregates), format);
        }
    }

    public static void WriteRun(RunInfo run, Stream stream) => WriteJson(run, stream);

    public static void WriteJson<T>(T record, Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, Indented))
        {
            JsonSerializer.Serialize(json, record, Json.Options);
        }

        stream.WriteByte((byte)'\n');
    }
}
