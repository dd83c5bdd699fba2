using System.Text.Json;
using GotEval.Contracts;
using GotEval.Reports.Tables;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;

namespace GotEval.Silo.Api.Responses;

/// <summary>Sends a table as CSV, Parquet, or JSON objects with the same names. It holds only some thousands of rows at a time.</summary>
/// <param name="run">The run that the rows come from, if just one.</param>
/// <param name="columns">The columns.</param>
/// <param name="rows">The rows.</param>
/// <param name="next">The cursor of the next page, if there is one.</param>
internal sealed class TableResult<TRow>(RunId? run, IReadOnlyList<Column<TRow>> columns, IAsyncEnumerable<TRow> rows, string? next = null)
    : IResult
{
    private const int RowsAtOnce = 2000;

    public TableResult(RunId? run, Table<TRow> table, string? next = null)
        : this(run, table.Columns, table.Rows.ToAsyncEnumerable(), next) { }

    public Task ExecuteAsync(HttpContext context)
    {
        context.Response.Headers.Vary = "Accept";
        if (next is not null)
        {
            // By id, so that the pages of 'latest' all come from one run.
            var query = new QueryBuilder(
                context.Request.Query.Where(pair => !pair.Key.Equals("cursor", StringComparison.OrdinalIgnoreCase))
            )
            {
                { "cursor", next },
            };
            context.Response.Headers.Link = $"<{PathById(context.Request.Path.ToUriComponent())}{query}>; rel=\"next\"";
        }

        return ResponseFormat.Of(context.Request) switch
        {
            TableFormat.Csv => WriteCsvAsync(context.Response, context.RequestAborted),
            TableFormat.Parquet => WriteParquetAsync(context.Response, context.RequestAborted),
            _ => WriteJsonAsync(context.Response, context.RequestAborted),
        };
    }

    private Task WriteParquetAsync(HttpResponse response, CancellationToken cancellationToken)
    {
        response.ContentType = ResponseFormat.Parquet;
        return ParquetOutput.SendAsync(columns, rows, response.Body, cancellationToken);
    }

    private string PathById(string path) =>
        path.Split('/') is var parts && Array.IndexOf(parts, "runs") is >= 0 and var at && parts[at - 1] != "scorecards" && run is not null
            ? string.Join('/', [.. parts[..(at + 1)], run.ToString(), .. parts[(at + 2)..]])
            : path;

    private async Task WriteCsvAsync(HttpResponse response, CancellationToken cancellationToken)
    {
        response.ContentType = $"{ResponseFormat.Csv}; charset=utf-8";
        var isFirst = true;
        await foreach (var chunk in rows.Chunk(RowsAtOnce).DefaultIfEmpty([]).WithCancellation(cancellationToken))
        {
            using var buffer = new MemoryStream();
            CsvOutput.Write(new Table<TRow>(columns, chunk), buffer);
            var text = buffer.GetBuffer().AsMemory(0, (int)buffer.Length);
            await response.Body.WriteAsync(isFirst ? text : text[(text.Span.IndexOf((byte)'\n') + 1)..], cancellationToken);
            isFirst = false;
        }
    }

    private async Task WriteJsonAsync(HttpResponse response, CancellationToken cancellationToken)
    {
        response.ContentType = "application/json; charset=utf-8";

        // Not disposed, since that would send what is buffered even after an error.
        var json = new Utf8JsonWriter(response.Body);
        json.WriteStartObject();
        json.WriteString("run", run?.ToString());
        json.WriteStartArray("items");
        await foreach (var chunk in rows.Chunk(RowsAtOnce).WithCancellation(cancellationToken))
        {
            foreach (var row in chunk)
            {
                json.WriteStartObject();
                foreach (var column in columns)
                {
                    json.WritePropertyName(column.Name);
                    JsonOutput.WriteValue(json, column, row);
                }

                json.WriteEndObject();
            }

            await json.FlushAsync(cancellationToken);
        }

        json.WriteEndArray();
        json.WriteString("next", next);
        json.WriteEndObject();
        await json.FlushAsync(cancellationToken);
    }
}
