using System.Runtime.CompilerServices;
using GotEval.Silo.Api.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;
using Orleans.Serialization;

namespace GotEval.Silo.Api.Routes;

/// <summary>The only code that names the Orleans dashboard, so that its assembly is loaded only when it was asked for.</summary>
internal static class DashboardRoutes
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void AddTo(WebApplicationBuilder builder)
    {
        builder.Services.AddSerializer(serializer => serializer.AddAssembly(typeof(DashboardOptions).Assembly));
        builder.UseOrleans(silo => silo.AddDashboard());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void MapOn(WebApplication app) => app.MapOrleansDashboard(ApiPaths.Dashboard).ExcludeFromDescription();
}
