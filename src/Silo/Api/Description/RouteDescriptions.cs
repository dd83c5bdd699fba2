using GotEval.Silo.Api.Requests;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.OpenApi;

namespace GotEval.Silo.Api.Description;

/// <summary>What the OpenAPI document cannot infer from a route's handler.</summary>
internal static class RouteDescriptions
{
    private static OpenApiSchema File => new() { Type = JsonSchemaType.String, Format = "binary" };

    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string operation, string summary) =>
        route.WithName(operation).WithSummary(summary);

    /// <summary>For a handler that reads a <see cref="RequestBody"/>.</summary>
    public static RouteHandlerBuilder Takes<TBody>(this RouteHandlerBuilder route, bool orForm) =>
        route.AddOpenApiOperationTransformer(
            async (operation, context, cancellationToken) =>
            {
                var content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/json"] = new()
                    {
                        Schema = await context.GetOrCreateSchemaAsync(typeof(TBody), cancellationToken: cancellationToken),
                    },
                };
                if (orForm)
                {
                    var fields = new Dictionary<string, IOpenApiSchema>();
                    foreach (var (_, field) in FormFields.Of(RequestBody.ShapeOf<TBody>()))
                    {
                        fields[field.Name] = FormFields.Tables.Contains(field.Name)
                            ? new OpenApiSchema
                            {
                                Type = JsonSchemaType.Array,
                                Items = File,
                                Description = "Uploaded files, or paths in the inbox as text.",
                            }
                            : await context.GetOrCreateSchemaAsync(field.PropertyType, cancellationToken: cancellationToken);
                    }

                    content["multipart/form-data"] = new()
                    {
                        Schema = new OpenApiSchema { Type = JsonSchemaType.Object, Properties = fields },
                    };
                }

                operation.RequestBody = new OpenApiRequestBody { Required = true, Content = content };
            }
        );

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(
            (operation, _, _) =>
            {
                operation.RequestBody = new OpenApiRequestBody
                {
                    Required = true,
                    Content = new Dictionary<string, OpenApiMediaType> { ["application/octet-stream"] = new() { Schema = File } },
                };
                return Task.CompletedTask;
            }
        );
}
