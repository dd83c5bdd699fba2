using System.Text;
using System.Text.Json;
using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Formats.Json;

/// <summary>
/// JSON Lines, or a JSON array of objects. It is read twice, since writers leave out null keys and so any row may bring a new column.
/// </summary>
internal sealed class JsonTable : Table
{
    private readonly JsonFields _fields = new();
    private readonly JsonRecords _records;
    private readonly CancellationToken _cancellation;
    private JsonDocument? _record;

    public JsonTable(Stream stream, Encoding encoding, FileReading file, CancellationToken cancellation)
        : base(file)
    {
        _cancellation = cancellation;
        file.Describe("format", "JSON records");

        // What the first pass skips, the second notes.
        _records = new JsonRecords(TextDecoding.Open(stream, encoding), new FileReading(file.Table, file.Name));
        while (MoveNext())
        {
            RequireFewColumns(_fields.Names.Count);
            _fields.Remember(this);
            if (
                _record!.RootElement.EnumerateObject().Any(IsNested)
                && _record.RootElement.EnumerateObject().Count(field => !IsNested(field)) < 2
            )
            {
                throw file.Error(
                    Line,
                    null,
                    "this JSON is not a row of a table. Save one flat object for each row; in pandas, use orient=\"records\"."
                );
            }
        }

        Header = [.. _fields.Names];
        stream.Position = 0;
        _records =
            Header.Count > 0
                ? new JsonRecords(TextDecoding.Open(stream, encoding), file)
                : throw file.Error("the file is empty. It needs a JSON object for each row.");
    }

    public override bool MoveNext()
    {
        _cancellation.ThrowIfCancellationRequested();
        _record?.Dispose();
        _record = _records.Next();
        Line = _records.Line;
        _fields.Clear();
        if (_record is not null)
        {
            _fields.Add(_record.RootElement, this);
        }

        return _record is not null;
    }

    public override ReadOnlySpan<char> Text(int column) => Checked(_fields.Text(column, this), column);

    public override bool TryGetNumber(int column, out double number) => _fields.TryGetNumber(column, out number);

    public override ColumnContent ContentOf(int column) => _fields.ContentOf(column);

    public override IReadOnlyList<string> Head(int column) => _fields.Head(column);

    public override void Dispose()
    {
        _record?.Dispose();
        base.Dispose();
    }

    private static bool IsNested(JsonProperty field) => field.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array;
}
