using Parquet;
using Parquet.Schema;

namespace GotEval.Reports.Tables;

/// <summary>
/// Writes a table as Parquet, a row group at a time: text as strings, figures as doubles that may be null, counts as 64-bit integers.
/// </summary>
internal static class ParquetOutput
{
    private const int RowsPerGroup = 1 << 17;

    // The library is asynchronous throughout, and the thread pool keeps it clear of the caller's context.
    public static void Write<TRow>(Table<TRow> table, Stream stream) => Task.Run(() => WriteAsync(table, stream)).GetAwaiter().GetResult();

    private static async Task WriteAsync<TRow>(Table<TRow> table, Stream stream)
    {
        var fields = table
            .Columns.Select(
                DataField (column) =>
                    column switch
                    {
                        NumberColumn<TRow> => new DataField<double?>(column.Name),
                        CountColumn<TRow> { MayBeAbsent: true } => new DataField<long?>(column.Name),
                        CountColumn<TRow> => new DataField<long>(column.Name),
                        _ => new DataField<string>(column.Name),
                    }
            )
            .ToArray();
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        foreach (var rows in table.Rows.Chunk(RowsPerGroup))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in table.Columns.Zip(fields))
            {
                await (
                    column switch
                    {
                        NumberColumn<TRow> number => group.WriteAsync<double>(field, Array.ConvertAll(rows, number.Read.Invoke).AsMemory()),
                        CountColumn<TRow> { MayBeAbsent: true } count => group.WriteAsync<long>(
                            field,
                            Array.ConvertAll(rows, count.Read.Invoke).AsMemory()
                        ),
                        CountColumn<TRow> count => group.WriteAsync<long>(
                            field,
                            Array.ConvertAll(rows, row => count.Read(row).GetValueOrDefault()).AsMemory()
                        ),
                        _ => group.WriteAsync(field, Array.ConvertAll(rows, ((TextColumn<TRow>)column).Read.Invoke)),
                    }
                );
            }
        }
    }
}
