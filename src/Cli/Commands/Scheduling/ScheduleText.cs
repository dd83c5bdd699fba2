using GotEval.Cli.Terminal;
using GotEval.Client;

namespace GotEval.Cli.Commands.Scheduling;

/// <summary>What the schedule commands all say.</summary>
internal static class ScheduleText
{
    public static string Time(DateTimeOffset time) => $"{time:yyyy-MM-dd HH:mm zzz}";

    public static async Task WarnIfUnservedAsync(EvaluationClient client, bool isFolder, CancellationToken cancellationToken)
    {
        if (!await client.Schedules.IsServedAsync(cancellationToken))
        {
            var store = isFolder ? $"--store {client.Backend.Blobs.Location}" : "--cluster";
            Messages.Warning($"No server is running on this store, so no schedule will fire. Start one with `goteval serve {store}`.");
        }
    }
}
