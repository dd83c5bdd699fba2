using Parquet;
using Parquet.Schema;

namespace GotEval.Reports.Tables;

/// <summary>
/// Writes a table as Parquet, a row group at a time: text as strings, figures as doubles that may be null, counts as 64-bit integers.
/// </summary>
internal static class ParquetOutput
{
    private const int RowsPerGroup = 1 << 17;

    /// <summary>Smaller, since a server holds one group for each response.</summary>
    private const int RowsPerSentGroup = 1 << 15;

    // The library is asynchronous throughout, and the thread pool keeps it clear of the caller's context.
    public static void Write<TRow>(Table<TRow> table, Stream stream) => Task.Run(() => WriteAsync(table, stream)).GetAwaiter().GetResult();

    /// <summary>Sends each row group as it fills. After an error no footer is sent, so no reader takes the part for the whole.</summary>
    public static async Task SendAsync<TRow>(
        IReadOnlyList<Column<TRow>> columns,
        IAsyncEnumerable<TRow> rows,
        Stream destination,
        CancellationToken cancellationToken
    )
    {
        using var unsent = new UnsentBytes();
        await using (var writer = await ParquetWriter.CreateAsync(SchemaOf(columns), unsent, cancellationToken: cancellationToken))
        {
            await foreach (var group in rows.Chunk(RowsPerSentGroup).WithCancellation(cancellationToken))
            {
                await WriteGroupAsync(writer, columns, group);
                await unsent.SendAsync(destination, cancellationToken);
            }
        }

        await unsent.SendAsync(destination, cancellationToken);
    }

    private static async Task WriteAsync<TRow>(Table<TRow> table, Stream stream)
    {
        await using var writer = await ParquetWriter.CreateAsync(SchemaOf(table.Columns), stream);
        foreach (var rows in table.Rows.Chunk(RowsPerGroup))
        {
            await WriteGroupAsync(writer, table.Columns, rows);
        }
    }

    private static ParquetSchema SchemaOf<TRow>(IReadOnlyList<Column<TRow>> columns) => new(columns.Select(FieldOf));

    private static DataField FieldOf<TRow>(Column<TRow> column) =>
        column switch
        {
            NumberColumn<TRow> => new DataField<double?>(column.Name),
            CountColumn<TRow> { MayBeAbsent: true } => new DataField<long?>(column.Name),
            CountColumn<TRow> => new DataField<long>(column.Name),
            _ => new DataField<string>(column.Name),
        };

    private static async Task WriteGroupAsync<TRow>(ParquetWriter writer, IReadOnlyList<Column<TRow>> columns, TRow[] rows)
    {
        using var group = writer.CreateRowGroup();
        foreach (var (column, field) in columns.Zip(SchemaOf(columns).DataFields))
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

    /// <summary>The library writes synchronously, which a response forbids. Unable to seek, it counts its own offsets.</summary>
    private sealed class UnsentBytes : MemoryStream
    {
        public override bool CanSeek => false;

        public async Task SendAsync(Stream destination, CancellationToken cancellationToken)
        {
            await destination.WriteAsync(GetBuffer().AsMemory(0, (int)Length), cancellationToken);
            SetLength(0);
        }
    }
}
