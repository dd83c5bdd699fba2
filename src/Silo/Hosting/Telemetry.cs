using GotEval.Grains.Work;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Resources;

namespace GotEval.Silo.Hosting;

/// <summary>
/// A server's log, and its metrics and traces over OTLP. Nothing is exported until the standard variable names an endpoint.
/// </summary>
internal static class Telemetry
{
    /// <summary>Defaults, which <c>Logging__LogLevel__*</c> variables override.</summary>
    public static IReadOnlyDictionary<string, string?> LogLevels { get; } =
        new Dictionary<string, string?>
        {
            ["Logging:LogLevel:Default"] = "Warning",
            ["Logging:LogLevel:GotEval"] = "Information",

            // The command reports a failed start in one line, and an unready silo is no error.
            ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
            ["Logging:LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = "Critical",

            // These warn of what is normal here: the workstation collector, slow first calls, and commands that exit without a goodbye.
            ["Logging:LogLevel:Orleans.Runtime.Silo"] = "Error",
            ["Logging:LogLevel:Orleans.Runtime.Scheduler"] = "Error",
            ["Logging:LogLevel:Orleans.Runtime.Watchdog"] = "Error",
            ["Logging:LogLevel:Orleans.Runtime.Messaging.Connection"] = "Error",

            // Orleans reports a failed placement itself, without a stack trace for each attempt.
            ["Logging:LogLevel:Polly"] = "Critical",
        };

    public static void AddTo(WebApplicationBuilder builder)
    {
        builder
            .Logging.AddConfiguration(builder.Configuration.GetSection("Logging"))
            .AddSimpleConsole(console =>
                (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ss.fffZ ")
            );
        if (!string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            // The detector comes last, so that OTEL_SERVICE_NAME wins.
            builder
                .Services.AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService("goteval").AddEnvironmentVariableDetector())
                .WithMetrics(metrics =>
                    metrics.AddMeter(EngineTelemetry.Name, "Microsoft.Orleans", "Microsoft.AspNetCore.Hosting", "System.Runtime")
                )
                .WithTracing(traces => traces.AddSource(EngineTelemetry.Name))
                .UseOtlpExporter();
        }
    }
}
