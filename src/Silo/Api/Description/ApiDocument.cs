using GotEval.Contracts;
using GotEval.Silo.Api.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace GotEval.Silo.Api.Description;

/// <summary>The OpenAPI document, made from the routes themselves.</summary>
internal static class ApiDocument
{
    private const string Bearer = "bearer";
    private const string Problem = "Problem";

    public static void AddTo(IServiceCollection services) =>
        services.AddOpenApi(options =>
            options
                .AddSchemaTransformer(
                    (schema, context, _) =>
                    {
                        Simplify(schema, context.JsonTypeInfo.Type);
                        return Task.CompletedTask;
                    }
                )
                .AddOperationTransformer(DescribeErrorsAsync)
                .AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        Complete(document);
                        return Task.CompletedTask;
                    }
                )
        );

    public static void MapOn(WebApplication app) => app.MapOpenApi("/api/{documentName}/openapi.json");

    /// <summary>
    /// Ids, periods and lengths of time have converters, which hide that they are text. Numbers could be "Infinity", which only clutters
    /// generated clients.
    /// </summary>
    private static void Simplify(OpenApiSchema schema, Type type)
    {
        var plain = Nullable.GetUnderlyingType(type) ?? type;
        JsonSchemaType? simple =
            plain == typeof(RunId) || plain == typeof(Period) || plain == typeof(TimeSpan) || plain.IsEnum ? JsonSchemaType.String
            : plain == typeof(double) ? JsonSchemaType.Number
            : null;
        if (simple is not null)
        {
            (schema.Type, schema.AnyOf, schema.Pattern) = (plain == type ? simple : simple | JsonSchemaType.Null, null, null);
        }
    }

    private static async Task DescribeErrorsAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellationToken
    )
    {
        context.Document?.AddComponent(
            Problem,
            await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), cancellationToken: cancellationToken)
        );
        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "An error, with its cause and remedy in detail: 400, 401, 403, 404, 409, 413, 415, 429, 500 or 503.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(Problem, context.Document) },
            },
        };
        foreach (var parameter in (operation.Parameters ?? []).Where(parameter => parameter.Name == "run"))
        {
            parameter.Description = "A run id, latest, or a scorecard's NAME@latest or NAME@DATE.";
        }
    }

    private static void Complete(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "GotEval",
            Version = "1",
            Description = "Scores demand forecasts by how far they put demand from where it really was.",
        };

        // With none, clients call the server that sent the document, whatever proxy stands between.
        document.Servers = [];
        document.AddComponent<IOpenApiSecurityScheme>(
            Bearer,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = Bearer,
                Description = $"The server's {ApiKeys.FullVariable}, or for GET requests its {ApiKeys.ReadOnlyVariable}.",
            }
        );
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Bearer, document)] = [] }];
    }
}
