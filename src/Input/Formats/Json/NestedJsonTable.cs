using System.Text;
using System.Text.Json;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Json;

/// <summary>The rows that a feed or an API wraps in one document, as GBFS does in <c>data.stations</c>.</summary>
internal sealed class NestedJsonTable : Table
{
    private readonly JsonDocument _document;
    private readonly JsonElement[] _records;
    private readonly JsonFields _fields = new();

    public NestedJsonTable(Stream stream, Encoding encoding, FileReading file, ColumnNames names)
        : base(file)
    {
        file.LineWord = "record";
        _document = WholeJson.Parse(stream, encoding, file, "one JSON document", "Export it again, or save one flat object for each row.");
        var likeliest = ListsIn(_document.RootElement, "")
            .GroupBy(list => list.Records[0].EnumerateObject().Count(field => names.IsKnown(field.Name)))
            .MaxBy(lists => lists.Key)
            ?.ToList()
            ?? [];
        if (likeliest is not [var (path, records)])
        {
            throw file.Error(
                $"the rows could be any of the lists {Wording.List(likeliest.Select(list => list.Path))}. "
                    + "Save the right one as a file of its own."
            );
        }

        file.Describe("format", $"JSON, the records in {Wording.Quote(path)}");
        _records = [.. records.EnumerateArray()];
        while (MoveNext())
        {
            RequireFewColumns(_fields.Names.Count);
            _fields.Remember(this);
        }

        (Header, Line) = ([.. _fields.Names], 0);
    }

    /// <summary>Whether text starts with an object that is no row itself, but leads to a list of objects other than GeoJSON's.</summary>
    public static bool Starts(ReadOnlySpan<char> head, ColumnNames names)
    {
        var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var json = new Utf8JsonReader(Encoding.UTF8.GetBytes(head.ToString()), isFinalBlock: false, new JsonReaderState(options));
        var (known, hasList, previous) = (0, false, JsonTokenType.None);
        try
        {
            for (; head is ['{', ..] && json.Read(); previous = json.TokenType)
            {
                hasList |= previous == JsonTokenType.StartArray && json.TokenType == JsonTokenType.StartObject;
                known += json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } && names.IsKnown(json.GetString()!) ? 1 : 0;
            }
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // A second record is for the reader of JSON Lines. So is a fault, unless it lies among the wrapped rows.
            hasList &= json.CurrentDepth > 1;
        }

        return hasList && known < 3 && !head.Contains("\"Feature", StringComparison.Ordinal);
    }

    public override bool MoveNext()
    {
        if (Line == _records.Length)
        {
            return false;
        }

        var record = _records[Line++];
        _fields.Clear();
        _fields.Add(
            record.ValueKind == JsonValueKind.Object
                ? record
                : throw File.Error(Line, null, "this is not a JSON object. Each row must be one."),
            this
        );
        return true;
    }

    public override ReadOnlySpan<char> Text(int column) => Checked(_fields.Text(column, this), column);

    public override bool TryGetNumber(int column, out double number) => _fields.TryGetNumber(column, out number);

    public override ColumnContent ContentOf(int column) => _fields.ContentOf(column);

    public override IReadOnlyList<string> Head(int column) => _fields.Head(column);

    public override ReadOnlySpan<char> TextOrEmpty(int column) => _fields.IsNested(column) ? [] : Text(column);

    public override void Dispose()
    {
        _document.Dispose();
        base.Dispose();
    }

    private static IEnumerable<(string Path, JsonElement Records)> ListsIn(JsonElement json, string path) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject().SelectMany(member => ListsIn(member.Value, $"{path}.{member.Name}")),
            JsonValueKind.Array when json.GetArrayLength() > 0 && json[0].ValueKind == JsonValueKind.Object =>
            [
                (path.TrimStart('.'), json),
            ],
            _ => [],
        };
}
