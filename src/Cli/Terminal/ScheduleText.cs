using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;

namespace GotEval.Cli.Terminal;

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

    public static void PrintWait(ScheduleInfo info)
    {
        if (info.Waiting is var (_, deadline, files))
        {
            Console.WriteLine(
                UserText.Printable(
                    $"{info.Schedule.Name} waits for {string.Join(", ", files)} in the inbox until {Time(deadline)}, "
                        + "and then fails. `goteval inbox put` adds a file."
                )
            );
        }
    }
}
