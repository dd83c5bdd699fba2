using GotEval.Contracts;
using Microsoft.AspNetCore.Http;

namespace GotEval.Silo.Api.Responses;

/// <summary>The choice between JSON and CSV: by the parameter <c>format</c>, or else by the Accept header.</summary>
internal static class ResponseFormat
{
    public const string Csv = "text/csv";

    public static bool IsCsv(HttpRequest request) =>
        request.Query["format"].ToString() switch
        {
            "csv" => true,
            "json" => false,
            "" => request
                .GetTypedHeaders()
                .Accept.Where(type => type.Quality != 0)
                .OrderByDescending(type => type.Quality ?? 1)
                .FirstOrDefault(type => type.MediaType == Csv || type.MediaType == "application/json")
                ?.MediaType == Csv,
            var other => throw new BadInputException($"format cannot be '{other}'. Give json or csv."),
        };
}
