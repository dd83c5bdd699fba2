using GotEval.Client;
using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Silo;

/// <summary>Registers the client of a folder with dependency injection.</summary>
public static class EmbeddedRegistration
{
    /// <summary>
    /// Adds one <see cref="EvaluationClient"/> of a folder store, as <see cref="EmbeddedSilo.CreateClient"/> makes it. The container
    /// disposes it.
    /// </summary>
    public static IServiceCollection AddEmbeddedEvaluationClient(this IServiceCollection services, string folder) =>
        services.AddSingleton(_ => EmbeddedSilo.CreateClient(folder));
}
