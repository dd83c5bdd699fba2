using System.Buffers;
using System.Text.Json;

namespace GotEval.Reports.Tables;

/// <summary>Writes a table as a JSON array with an object to a line. What is absent is null.</summary>
internal static class JsonOutput
{
    public static void Write<TRow>(Table<TRow> table, Stream stream)
    {
        var columns = table.Columns.Select(column => (Name: JsonEncodedText.Encode(column.Name), Column: column)).ToArray();
        var buffered = new BufferedStream(stream, 1 << 16);
        var line = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(line);
        var before = "\n"u8;
        buffered.Write("["u8);
        foreach (var row in table.Rows)
        {
            json.WriteStartObject();
            foreach (var (name, column) in columns)
            {
                json.WritePropertyName(name);
                WriteValue(json, column, row);
            }

            json.WriteEndObject();
            json.Flush();
            buffered.Write(before);
            buffered.Write(line.WrittenSpan);
            before = ",\n"u8;
            line.ResetWrittenCount();
            json.Reset();
        }

        buffered.Write("\n]\n"u8);
        buffered.Flush();
    }

    public static void WriteValue<TRow>(Utf8JsonWriter json, Column<TRow> column, TRow row)
    {
        switch (column)
        {
            case NumberColumn<TRow> number when number.Read(row) is { } value && double.IsFinite(value):
                json.WriteNumberValue(value);
                break;
            case CountColumn<TRow> count when count.Read(row) is { } value:
                json.WriteNumberValue(value);
                break;
            case TextColumn<TRow> words:
                json.WriteStringValue(words.Read(row));
                break;
            default:
                json.WriteNullValue();
                break;
        }
    }
}
