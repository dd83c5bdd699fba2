using GotEval.Contracts;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;

namespace GotEval.Silo.Api.Guards;

/// <summary>A misspelt filter would otherwise be ignored, and the caller would take all rows for the ones asked for.</summary>
internal static class QueryNames
{
    public static ValueTask<object?> RefuseUnknownAsync(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        var context = invocation.HttpContext;
        var known = context
            .GetEndpoint()!
            .Metadata.GetOrderedMetadata<IParameterBindingMetadata>()
            .Where(parameter =>
                (
                    parameter.HasTryParse
                    || parameter.ParameterInfo.ParameterType == typeof(string)
                    || parameter.ParameterInfo.GetCustomAttributes(inherit: true).OfType<IFromQueryMetadata>().Any()
                )
                && !parameter.ParameterInfo.GetCustomAttributes(inherit: true).OfType<IFromHeaderMetadata>().Any()
                && !context.GetRouteData().Values.ContainsKey(parameter.Name)
            )
            .ToDictionary(
                parameter =>
                    parameter.ParameterInfo.GetCustomAttributes(inherit: true).OfType<IFromQueryMetadata>().FirstOrDefault()?.Name
                    ?? parameter.Name.ToLowerInvariant(),
                parameter => parameter.ParameterInfo.ParameterType.IsArray
            );
        foreach (var (name, values) in context.Request.Query)
        {
            if (!known.TryGetValue(name.ToLowerInvariant(), out var mayRepeat))
            {
                throw new BadInputException(
                    $"'{name}' is not a parameter of this route, which takes {(known.Count > 0 ? string.Join(", ", known.Keys) : "none")}."
                );
            }

            if (values.Count > 1 && !mayRepeat)
            {
                throw new BadInputException($"'{name}' is given {values.Count} times. Give one value in each request.");
            }
        }

        return next(invocation);
    }
}
