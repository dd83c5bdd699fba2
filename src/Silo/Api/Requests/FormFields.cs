using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using GotEval.Contracts;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace GotEval.Silo.Api.Requests;

/// <summary>
/// Turns a form's flat fields into the JSON of the same request, so that <c>-F lambda=10</c> sets <c>settings.lambda</c>.
/// </summary>
internal static class FormFields
{
    public static readonly string[] Tables = ["forecasts", "actuals", "data", "locales", "costs", "product_table"];

    public static void CheckUploads(IFormFileCollection files, JsonTypeInfo shape)
    {
        var tables = Tables.Intersect(shape.Properties.Select(property => property.Name)).ToList();
        if (files.FirstOrDefault(file => !tables.Contains(file.Name)) is { } stray)
        {
            throw new BadInputException(
                $"A file cannot be uploaded as '{stray.Name}' here. Name its part one of: {string.Join(", ", tables)}."
            );
        }
    }

    /// <summary>Each field of a form, and the object that it belongs in when that is not the body itself.</summary>
    public static IEnumerable<(string? Group, JsonPropertyInfo Field)> Of(JsonTypeInfo shape) =>
        from property in shape.Properties
        let inner = shape.Options.GetTypeInfo(property.PropertyType)
        let isGroup = inner.Kind == JsonTypeInfoKind.Object
        from field in isGroup ? inner.Properties : [property]
        select (isGroup ? property.Name : null, field);

    public static JsonObject ToJson(IFormCollection form, JsonTypeInfo shape)
    {
        var known = Of(shape).ToDictionary(place => place.Field.Name);
        var body = new JsonObject();
        foreach (var (name, values) in form)
        {
            if (!known.TryGetValue(name, out var place))
            {
                throw new BadInputException($"'{name}' is not a field here. The fields are {string.Join(", ", known.Keys)}.");
            }

            (place.Group is null ? body : body[place.Group] ??= new JsonObject())[name] = ValueOf(name, values, place.Field.PropertyType);
        }

        return body;
    }

    private static JsonNode? ValueOf(string name, StringValues values, Type type)
    {
        if (type == typeof(IReadOnlyList<string>))
        {
            return new JsonArray([.. values.Select(value => JsonValue.Create(value))]);
        }

        var text = values is [{ } only] ? only : throw new BadInputException($"'{name}' is given {values.Count} times. Give it once.");
        try
        {
            return type == typeof(string) || (Nullable.GetUnderlyingType(type) ?? type).IsEnum || text == RequestBody.Auto
                ? JsonValue.Create(text)
                : JsonNode.Parse(text);
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                $"'{name}' cannot be '{text}'. Give {(type == typeof(bool) ? "true or false" : "a number, such as 0.5")}.",
                error
            );
        }
    }
}
