using System.Text.Json;
using GotEval.Contracts;
using GotEval.Reports.Page;
using GotEval.Reports.Tables;
using Parquet;

namespace GotEval.Reports;

/// <summary>Tells the files that GotEval wrote from users' own of the same name, which are never overwritten or removed.</summary>
/// <remarks>It goes by how a file starts, so that the results of every release count, and a folder needs no list of its files.</remarks>
internal static class OwnFiles
{
    public const string Run = "run.json";
    public const string Scorecard = "scorecard.json";

    private const int HeadLength = 64 * 1024;

    /// <summary>The first columns of each table. They reach as far as one that no input has.</summary>
    private static readonly Dictionary<string, string> Tables = new()
    {
        ["scores"] = "model,horizon,product,period,status,got,emd,forecast_total,actual_total",
        ["periods"] = "model,horizon,period,cells,scored,actual_total",
        ["models"] = "model,horizon,cells,scored,actual_total",
        ["groups"] = "model,horizon,group,cells,scored,actual_total",
        ["comparison"] = "model,horizon,rank,wape_rank",
        ["locales"] = "model,horizon,locale,name,actual,surplus",
        ["lanes"] = "model,horizon,from,to,lanes",
        ["products"] = "model,horizon,period,rank,product",
        ["product-excess"] = "model,excess_rank,product",
        ["corrections"] = "table,model,horizon,product,period,locale,was,value,source",
    };

    /// <exception cref="BadInputException">One of the names is taken by something else.</exception>
    public static async Task RequireAsync(OutputFolder folder, IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            if (!await IsFreeAsync(folder, name))
            {
                throw new BadInputException(
                    $"{Path.Combine(folder.Path, name)} is not from GotEval, so it was left alone. Give --out another folder."
                );
            }
        }
    }

    public static async Task<bool> IsFreeAsync(OutputFolder folder, string name) =>
        !Path.Exists(Path.Combine(folder.Path, name)) || await IsOwnAsync(folder, name);

    public static async Task RemoveAsync(OutputFolder folder, IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            if (await IsOwnAsync(folder, name))
            {
                File.Delete(Path.Combine(folder.Path, name));
            }
        }
    }

    public static async Task<bool> IsOwnAsync(OutputFolder folder, string name)
    {
        var path = Path.Combine(folder.Path, name);
        if (!File.Exists(path))
        {
            return false;
        }

        if (!Tables.TryGetValue(Path.GetFileNameWithoutExtension(name), out var first))
        {
            return name switch
            {
                Run => RunIn(folder) is not null,
                Scorecard => FieldsOf(HeadOf(path)).StartsWith("name,last_night,alerts,", StringComparison.Ordinal),
                _ => HeadOf(path).StartsWith(PageContent.Start, StringComparison.Ordinal),
            };
        }

        var columns =
            name == OutputFolder.FileName(Path.GetFileNameWithoutExtension(name), TableFormat.Parquet) ? await ParquetColumnsOfAsync(path)
            : Path.GetExtension(name) == ".json" ? FieldsOf(HeadOf(path))
            : HeadOf(path);
        return columns.StartsWith(first + ",", StringComparison.Ordinal);
    }

    /// <summary>
    /// Whether a file is a plan's picture or GeoJSON. A script's empty temporary file, or a device, holds nothing to lose.
    /// </summary>
    public static bool MayHoldPlan(string path) =>
        !Path.Exists(path)
        || (
            File.Exists(path)
            && (
                new FileInfo(path) is var file
                    && (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file) is { Exists: false } or { Length: 0 }
                || IsPlan(HeadOf(path))
            )
        );

    /// <summary>The run that the folder's <c>run.json</c> names, if any.</summary>
    public static RunId? RunIn(OutputFolder folder)
    {
        var path = Path.Combine(folder.Path, Run);
        var head = File.Exists(path) ? HeadOf(path) : "";
        return
            FieldsOf(head).StartsWith("id,state,", StringComparison.Ordinal)
            && head.Split('"', 5) is [_, _, _, var text, _]
            && RunId.TryParse(text, out var id)
            ? id
            : null;
    }

    private static bool IsPlan(string head) =>
        head.StartsWith("<svg ", StringComparison.Ordinal)
            ? head.Contains("<style>.picture {", StringComparison.Ordinal)
            : head.StartsWith("""{"type":"FeatureCollection",""", StringComparison.Ordinal)
                && head.Split("\"properties\":", 2) is [_, var properties]
                && FieldsOf(properties).StartsWith("from,to,share,units,cost,", StringComparison.Ordinal);

    private static string HeadOf(string path)
    {
        using var reader = File.OpenText(path);
        var head = new char[HeadLength];
        return new string(head, 0, reader.ReadBlock(head));
    }

    /// <summary>The names in the first object of some JSON, which may be cut short, each with a comma after it.</summary>
    private static string FieldsOf(string json)
    {
        var reader = new Utf8JsonReader(System.Text.Encoding.UTF8.GetBytes(json), isFinalBlock: false, default);
        var (names, depth) = ("", (int?)null);
        try
        {
            while (reader.Read() && !(reader.CurrentDepth < depth))
            {
                if (reader.TokenType == JsonTokenType.PropertyName && reader.CurrentDepth == (depth ??= reader.CurrentDepth))
                {
                    names += reader.GetString() + ",";
                }
            }

            return names;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return "";
        }
    }

    private static async Task<string> ParquetColumnsOfAsync(string path)
    {
        try
        {
            await using var file = File.OpenRead(path);
            await using var reader = await ParquetReader.CreateAsync(file);
            return string.Concat(reader.Schema.Fields.Select(field => field.Name + ","));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever cannot be read as Parquet was not written here.
            return "";
        }
    }
}
