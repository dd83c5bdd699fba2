using Microsoft.Extensions.DependencyInjection;

namespace GotEval.Client;

/// <summary>Registers the client with dependency injection.</summary>
public static class ClientRegistration
{
    /// <summary>
    /// Adds one <see cref="EvaluationClient"/> of a cluster, which the container disposes. Nothing is contacted until it is used.
    /// </summary>
    /// <param name="services">The container.</param>
    /// <param name="cluster">The cluster. Null takes <see cref="ClusterConnection.FromEnvironment"/>.</param>
    public static IServiceCollection AddEvaluationClient(this IServiceCollection services, ClusterConnection? cluster = null) =>
        services.AddSingleton(_ => (cluster ?? ClusterConnection.FromEnvironment()).CreateClient());
}
