using System.Text.Json;

namespace GotEval.Input.Lakehouse;

/// <summary>One commit of a Delta log: a JSON action on each line.</summary>
internal static class DeltaCommit
{
    public static void Apply(Stream content, DeltaState state)
    {
        using var lines = new StreamReader(content);
        while (lines.ReadLine() is { } line)
        {
            using var json = JsonDocument.Parse(string.IsNullOrWhiteSpace(line) ? "{}" : line);
            if (Member(json.RootElement, "add") is { } added)
            {
                state.Files.Add(FileOf(added));
            }
            else if (Member(json.RootElement, "remove") is { } removed)
            {
                state.Files.Remove(FileOf(removed));
            }
            else if (Member(json.RootElement, "metaData") is { } table)
            {
                (state.Schema, state.PartitionColumns) = (Member(table, "schemaString")?.GetString(), Texts(table, "partitionColumns"));
            }
            else if (Member(json.RootElement, "protocol") is { } protocol)
            {
                state.Features = Texts(protocol, "readerFeatures");
            }
        }
    }

    private static (string, string) FileOf(JsonElement action) =>
        (
            action.GetProperty("path").GetString() ?? throw new InvalidDataException("a file has no path"),
            Member(action, "deletionVector") is { } vector
                ? DeltaState.VectorOf(vector.GetProperty("pathOrInlineDv").GetString(), Member(vector, "offset")?.GetInt32())
                : ""
        );

    private static List<string> Texts(JsonElement action, string name) =>
        Member(action, name) is { } list ? [.. list.EnumerateArray().Select(item => item.GetString() ?? "")] : [];

    private static JsonElement? Member(JsonElement json, string name) =>
        json.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null ? member : null;
}
