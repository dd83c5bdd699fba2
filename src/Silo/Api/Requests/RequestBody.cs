using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Silo.Api.Responses;
using GotEval.Silo.Api.Settings;
using GotEval.Storage.Formats;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace GotEval.Silo.Api.Requests;

/// <summary>A request's fields and uploads, from JSON or from a form. A field that is not known is an error, never ignored.</summary>
internal sealed class RequestBody(JsonObject fields, IReadOnlyList<IFormFile> uploads)
{
    /// <summary>The word that <c>lambda</c> takes, as it does on the command line.</summary>
    public const string Auto = "auto";

    /// <summary>JSON only names files, and is parsed in memory.</summary>
    private const int MaxJsonBytes = 1 << 20;

    private static readonly JsonSerializerOptions Strict = Json.Configure(
        new JsonSerializerOptions
        {
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            RespectNullableAnnotations = true,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        }
    );

    public static JsonTypeInfo ShapeOf<T>() => Strict.GetTypeInfo(typeof(T));

    /// <summary>
    /// Reads a body whose fields are those of <typeparamref name="T"/>. Uploads wait in temporary files until the request ends.
    /// </summary>
    public static async Task<RequestBody> ReadAsync<T>(HttpRequest request, CancellationToken cancellationToken)
    {
        try
        {
            if (request.HasJsonContentType())
            {
                return new RequestBody(await ReadJsonAsync(request, cancellationToken), []);
            }

            if (request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true)
            {
                var form = await request.ReadFormAsync(cancellationToken);
                FormFields.CheckUploads(form.Files, ShapeOf<T>());
                return new RequestBody(FormFields.ToJson(form, ShapeOf<T>()), form.Files);
            }
        }
        catch (Exception error)
            when (error is JsonException or InvalidDataException or InvalidOperationException or IOException and not BadHttpRequestException
            )
        {
            throw new BadInputException($"The request's body cannot be read: {error.Message.Trim()}", error);
        }

        return request.HttpContext.Features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody
            ? throw new RefusalException(
                StatusCodes.Status415UnsupportedMediaType,
                "Send the body as application/json, or as multipart/form-data to upload files."
            )
            : new RequestBody([], []);
    }

    /// <summary>The fields given, and those of <paramref name="baseline"/> for the rest.</summary>
    public T Over<T>(T baseline)
    {
        try
        {
            if (
                fields["settings"] is JsonObject settings
                && settings["lambda"] is JsonValue lambda
                && lambda.TryGetValue(out string? word)
                && word == Auto
            )
            {
                settings.Remove("lambda");
                settings["auto_lambda"] = true;
            }

            return Merge(JsonSerializer.SerializeToNode(baseline, Strict)!.AsObject(), fields, "").Deserialize<T>(Strict)!;
        }
        catch (InvalidOperationException error)
        {
            throw new BadInputException($"The request's body cannot be read: {error.Message}", error);
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                $"The field '{error.Path?.TrimStart('$', '.')}' cannot have this value. {ApiPaths.Document} gives its type.",
                error
            );
        }
    }

    /// <summary>The tables found in the inbox, and the uploads.</summary>
    public InputSet WithUploads(InputSet found) =>
        found with
        {
            Forecasts = [.. found.Forecasts, .. UploadsOf("forecasts")],
            Actuals = [.. found.Actuals, .. UploadsOf("actuals")],
            Data = [.. found.Data, .. UploadsOf("data")],
            Locales = [.. found.Locales, .. UploadsOf("locales")],
            Costs = [.. found.Costs, .. UploadsOf("costs")],
            ProductTable = [.. found.ProductTable, .. UploadsOf("product_table")],
        };

    private static async Task<JsonObject> ReadJsonAsync(HttpRequest request, CancellationToken cancellationToken)
    {
        var read = await request.BodyReader.ReadAtLeastAsync(MaxJsonBytes + 1, cancellationToken);
        var text = read.Buffer.Length <= MaxJsonBytes ? read.Buffer.ToArray() : null;
        request.BodyReader.AdvanceTo(read.Buffer.End);
        return text switch
        {
            null => throw new RefusalException(
                StatusCodes.Status413PayloadTooLarge,
                "A JSON body is limited to 1 MiB. Upload rows as files in a form, or put them in the inbox."
            ),
            [] => [],
            _ => JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject
                ?? throw new JsonException("It must be a JSON object."),
        };
    }

    private static JsonObject Merge(JsonObject baseline, JsonObject given, string path)
    {
        foreach (var (name, value) in given)
        {
            if (!baseline.TryGetPropertyValue(name, out var old))
            {
                throw new BadInputException(
                    $"'{path}{name}' is not a field here. The fields are {string.Join(", ", baseline.Select(field => path + field.Key))}."
                );
            }

            baseline[name] = (old, value) switch
            {
                (JsonObject inner, JsonObject changes) => Merge(inner.DeepClone().AsObject(), changes, $"{path}{name}."),
                (JsonArray, JsonValue single) => new JsonArray(single.DeepClone()),
                (_, JsonArray list) when list.Contains(null) => throw new BadInputException($"'{path}{name}' holds a null. Leave it out."),
                _ => value?.DeepClone(),
            };
        }

        return baseline;
    }

    /// <summary>The file's name is only a label, and may name a model. It never becomes a path.</summary>
    private IEnumerable<InputSource> UploadsOf(string table) =>
        uploads
            .Where(file => file.Name == table)
            .Select(file =>
                InputSource.FromStored(
                    file.FileName.Split('/', '\\')[^1] is { Length: > 0 and <= 255 } name ? name : table,
                    file.OpenReadStream
                )
            );
}
