using GotEval.Contracts;
using GotEval.Reports.Tables;
using Microsoft.AspNetCore.Http;

namespace GotEval.Silo.Api.Responses;

/// <summary>The choice among JSON, CSV and Parquet: by the parameter <c>format</c>, or else by the Accept header.</summary>
internal static class ResponseFormat
{
    public const string Csv = "text/csv";
    public const string Parquet = "application/vnd.apache.parquet";

    private static readonly Dictionary<string, TableFormat?> MediaTypes = new(StringComparer.OrdinalIgnoreCase)
    {
        [Csv] = TableFormat.Csv,
        [Parquet] = TableFormat.Parquet,
        ["application/json"] = TableFormat.Json,
    };

    public static TableFormat Of(HttpRequest request) =>
        request.Query["format"].ToString() switch
        {
            "csv" => TableFormat.Csv,
            "parquet" => TableFormat.Parquet,
            "json" => TableFormat.Json,
            "" => request
                .GetTypedHeaders()
                .Accept.Where(type => type.Quality != 0)
                .OrderByDescending(type => type.Quality ?? 1)
                .Select(type => MediaTypes.GetValueOrDefault(type.MediaType.ToString()))
                .FirstOrDefault(format => format is not null)
                ?? TableFormat.Json,
            var other => throw new BadInputException($"format cannot be '{other}'. Give json, csv or parquet."),
        };
}
