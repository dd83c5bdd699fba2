using System.CommandLine;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Storage.Formats;

namespace GotEval.Cli.Commands;

internal sealed class RunsCommand()
    : ClientCommand("runs", "Lists the runs of a store, newest first.", "runs", "runs --store /data/goteval")
{
    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var runs = await client.ListRunsAsync(cancellationToken).ToListAsync(cancellationToken);
        if (runs.Count == 0)
        {
            Messages.Say($"There are no runs in {client.Backend.Blobs.Location} yet. `goteval score` makes one.");
            return ExitCode.Done;
        }

        TextTable.Print(
            ["Run", "State", "Submitted (UTC)", "Parent", "Cells", "Solved", "Reused"],
            runs.Select(run =>
                new[]
                {
                    run.Id.ToString(),
                    Json.NameOf(run.State),
                    run.Created == default ? "-" : $"{run.Created.UtcDateTime:yyyy-MM-dd HH:mm}",
                    run.Parent?.ToString() ?? "-",
                    $"{run.Cells:N0}",
                    $"{run.Solved:N0}",
                    $"{run.Reused:N0}",
                }
            ),
            labels: 4
        );
        foreach (var run in runs.Where(run => run.Error is not null).Take(3))
        {
            Messages.Say($"Run {run.Id}: {run.Error}");
        }

        return ExitCode.Done;
    }
}
