using System.Diagnostics;
using GotEval.Client;
using GotEval.Contracts;
using Spectre.Console;

namespace GotEval.Cli.Terminal;

/// <summary>Shows a run's progress on standard error: a bar on a terminal, and a plain line now and then elsewhere.</summary>
internal static class ProgressDisplay
{
    private const string Unreachable = "Waiting for a silo to take up the run";
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(5);

    public static Task<RunInfo> WaitAsync(EvaluationClient client, RunInfo run, CancellationToken cancellationToken) =>
        Console.IsErrorRedirected ? WaitWithLinesAsync(client, run, cancellationToken) : WaitWithBarAsync(client, run, cancellationToken);

    private static Task<RunInfo> WaitWithLinesAsync(EvaluationClient client, RunInfo run, CancellationToken cancellationToken)
    {
        var sinceLine = Stopwatch.StartNew();
        return client.WaitAsync(run.Id, new Observer(Show), cancellationToken);

        void Show(RunInfo now)
        {
            if (sinceLine.Elapsed >= BetweenLines)
            {
                sinceLine.Restart();
                Messages.Say(now.State == RunState.Running ? $"{now.Solved + now.Reused:N0} of {now.Cells:N0} cells done" : Unreachable);
            }
        }
    }

    private static Task<RunInfo> WaitWithBarAsync(EvaluationClient client, RunInfo run, CancellationToken cancellationToken) =>
        AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(context =>
            {
                var bar = context.AddTask("Solving", maxValue: Math.Max(1, run.Cells));
                return client.WaitAsync(
                    run.Id,
                    new Observer(now =>
                        (bar.Description, bar.Value) = (now.State == RunState.Running ? "Solving" : Unreachable, now.Solved + now.Reused)
                    ),
                    cancellationToken
                );
            });

    /// <summary>Unlike <see cref="Progress{T}"/> it reports at once, so no line arrives after the run has ended.</summary>
    private sealed class Observer(Action<RunInfo> show) : IProgress<RunInfo>
    {
        public void Report(RunInfo value) => show(value);
    }
}
