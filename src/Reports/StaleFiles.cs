using System.Text.Json;
using GotEval.Contracts;
using GotEval.Reports.Tables;
using Parquet;

namespace GotEval.Reports;

/// <summary>Keeps an output folder to one run, so that nobody reads an earlier run's file for the newest one's.</summary>
internal static class StaleFiles
{
    public const string Groups = "groups";

    /// <summary>A column of each table that no input has, since users have a models.csv or a periods.parquet of their own.</summary>
    private static readonly (string Table, string Column)[] Marks =
    [
        ("scores", "marginal_error"),
        ("periods", "emd_weighted"),
        ("models", "emd_weighted"),
        (Groups, "emd_weighted"),
    ];

    /// <summary>Removes another run's report, and its tables in the formats that are not about to be replaced.</summary>
    public static async Task RemoveAsync(OutputFolder folder, RunId run, TableFormat replaced)
    {
        if (RunIn(folder) == run)
        {
            return;
        }

        ReportFiles.Remove(folder);
        foreach (var format in Enum.GetValues<TableFormat>())
        {
            // Not every run has groups, so theirs may have no successor.
            foreach (var (table, _) in Marks.Where(mark => format != replaced || mark.Table == Groups))
            {
                if (await IsOwnAsync(folder, table, format))
                {
                    File.Delete(Path.Combine(folder.Path, OutputFolder.FileName(table, format)));
                }
            }
        }
    }

    /// <exception cref="BadInputException">The groups' table would overwrite a user's file, such as the product table itself.</exception>
    public static async Task CheckGroupsAsync(OutputFolder folder, TableFormat format)
    {
        var path = Path.Combine(folder.Path, OutputFolder.FileName(Groups, format));
        if (Path.Exists(path) && !await IsOwnAsync(folder, Groups, format))
        {
            throw new BadInputException($"{path} is not from a run, so it was left alone. Give --out another folder.");
        }
    }

    /// <summary>The run that the folder's <c>run.json</c> names, if any.</summary>
    public static RunId? RunIn(OutputFolder folder)
    {
        var path = Path.Combine(folder.Path, "run.json");
        try
        {
            using var json = File.Exists(path) ? JsonDocument.Parse(File.ReadAllText(path)) : null;
            return
                json?.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("id", out var text)
                && RunId.TryParse(text.ToString(), out var id)
                ? id
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static async Task<bool> IsOwnAsync(OutputFolder folder, string table, TableFormat format)
    {
        var (path, column) = (
            Path.Combine(folder.Path, OutputFolder.FileName(table, format)),
            Array.Find(Marks, mark => mark.Table == table).Column
        );
        return File.Exists(path)
            && (format == TableFormat.Parquet ? await HasParquetColumnAsync(path, column) : HasTextColumn(path, column));
    }

    /// <summary>CSV names its columns on the first line, and JSON on the second.</summary>
    private static bool HasTextColumn(string path, string column) =>
        File.ReadLines(path).Take(2).Any(line => line.Contains(column, StringComparison.Ordinal));

    private static async Task<bool> HasParquetColumnAsync(string path, string column)
    {
        try
        {
            await using var file = File.OpenRead(path);
            await using var reader = await ParquetReader.CreateAsync(file);
            return reader.Schema.Fields.Any(field => field.Name == column);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever cannot be read as Parquet was not written here.
            return false;
        }
    }
}
