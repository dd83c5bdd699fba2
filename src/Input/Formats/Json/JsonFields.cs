using System.Runtime.InteropServices;
using System.Text.Json;
using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Json;

/// <summary>The values of one JSON record by column. Each key that any record has had is a column.</summary>
internal sealed class JsonFields
{
    private readonly LabelTable _names = new();
    private readonly List<JsonElement> _values = [];
    private readonly List<(ColumnContent Content, int Seen)> _samples = [];

    private readonly List<string[]> _head = [];

    public IReadOnlyList<string> Names => _names.Labels;

    public void Clear() => CollectionsMarshal.AsSpan(_values).Clear();

    /// <summary>Adds the keys of an object to the current record.</summary>
    public void Add(JsonElement record, Table table)
    {
        foreach (var field in record.EnumerateObject())
        {
            Add(Unescape(field, static field => field.Name, table), field.Value, table);
        }
    }

    public void Add(string name, JsonElement value, Table table)
    {
        var column = _names.Add(FieldText.Trim(name));
        if (column == _values.Count)
        {
            _values.Add(default);
            _samples.Add(default);
        }

        _values[column] =
            _values[column].ValueKind == JsonValueKind.Undefined
                ? value
                : throw table.File.Error(table.Line, name, "the record has this key twice. Remove one.");
        if (_samples[column] is { Seen: < TablePreview.MostRows } sample && value.ValueKind != JsonValueKind.Null)
        {
            _samples[column] = (
                (ColumnContent)Math.Max((int)sample.Content, (int)FieldText.ContentOf(FieldText.Trim(Text(column, table)))),
                sample.Seen + 1
            );
        }
    }

    public string Text(int column, Table table) =>
        _values[column].ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => "",
            JsonValueKind.String => Unescape(_values[column], static value => value.GetString()!, table),
            _ => _values[column].GetRawText(),
        };

    public bool TryGetNumber(int column, out double number)
    {
        number = 0;
        return _values[column].ValueKind == JsonValueKind.Number && _values[column].TryGetDouble(out number);
    }

    /// <summary>Keeps the current record if it is among the first.</summary>
    public void Remember(Table table)
    {
        if (_head.Count < TablePreview.MostRows)
        {
            _head.Add([.. Enumerable.Range(0, _values.Count).Select(column => FieldText.Trim(Text(column, table)).ToString())]);
        }
    }

    public List<string> Head(int column) => _head.ConvertAll(record => column < record.Length ? record[column] : "");

    public bool IsNested(int column) => _values[column].ValueKind is JsonValueKind.Object or JsonValueKind.Array;

    public ColumnContent ContentOf(int column) => _samples[column].Content;

    private static string Unescape<T>(T json, Func<T, string> read, Table table)
    {
        try
        {
            return read(json);
        }
        catch (InvalidOperationException)
        {
            throw table.File.Error(table.Line, null, "a \\u escape here is half of a character. Correct it, or export the file again.");
        }
    }
}
