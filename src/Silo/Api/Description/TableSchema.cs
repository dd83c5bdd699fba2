using GotEval.Reports.Tables;
using GotEval.Silo.Api.Responses;
using Microsoft.AspNetCore.Builder;
using Microsoft.OpenApi;

namespace GotEval.Silo.Api.Description;

/// <summary>Describes a table's response from the columns that write it, so that the two cannot drift apart.</summary>
internal static class TableSchema
{
    public static RouteHandlerBuilder ProducesTable<TRow>(this RouteHandlerBuilder route, Func<Table<TRow>> table) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                var row = new OpenApiSchema
                {
                    Type = JsonSchemaType.Object,
                    Description = "Some settings add columns, as they do in the result files.",
                    Properties = table().Columns.ToDictionary(column => column.Name, IOpenApiSchema (column) => SchemaOf(column)),
                };
                var page = new OpenApiSchema
                {
                    Type = JsonSchemaType.Object,
                    Properties = new Dictionary<string, IOpenApiSchema>
                    {
                        ["run"] = new OpenApiSchema { Type = JsonSchemaType.String | JsonSchemaType.Null },
                        ["items"] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = row },
                        ["next"] = new OpenApiSchema
                        {
                            Type = JsonSchemaType.String | JsonSchemaType.Null,
                            Description = "The cursor of the next page.",
                        },
                    },
                };
                (operation.Responses ??= [])["200"] = new OpenApiResponse
                {
                    Description = "The table.",
                    Content = new Dictionary<string, OpenApiMediaType>
                    {
                        ["application/json"] = new() { Schema = page },
                        [ResponseFormat.Csv] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String } },
                        [ResponseFormat.Parquet] = new()
                        {
                            Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
                        },
                    },
                };
                return Task.CompletedTask;
            }
        );

    private static OpenApiSchema SchemaOf<TRow>(Column<TRow> column) =>
        new()
        {
            Type = column switch
            {
                CountColumn<TRow> { MayBeAbsent: true } => JsonSchemaType.Integer | JsonSchemaType.Null,
                CountColumn<TRow> => JsonSchemaType.Integer,
                NumberColumn<TRow> => JsonSchemaType.Number | JsonSchemaType.Null,
                _ => JsonSchemaType.String | JsonSchemaType.Null,
            },
        };
}
