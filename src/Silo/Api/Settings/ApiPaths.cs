namespace GotEval.Silo.Api.Settings;

/// <summary>The paths that routes are served at, and that messages point to.</summary>
internal static class ApiPaths
{
    public const string Root = "/api/v1";
    public const string Document = Root + "/openapi.json";
    public const string Metrics = "/metrics";
    public const string Dashboard = "/dashboard";
}
