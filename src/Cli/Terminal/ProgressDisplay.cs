using System.Diagnostics;
using System.Threading.Channels;
using GotEval.Client;
using GotEval.Contracts;
using Spectre.Console;

namespace GotEval.Cli.Terminal;

/// <summary>Shows the progress of reading and of solving on standard error: a bar on a terminal, and a plain line now and then elsewhere.</summary>
internal static class ProgressDisplay
{
    private const string Unreachable = "Waiting for a silo to take up the run";
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(5);

    public static Task<RunInfo> WaitAsync(EvaluationClient client, RunInfo run, CancellationToken cancellationToken) =>
        Console.IsErrorRedirected ? WaitWithLinesAsync(client, run, cancellationToken) : WaitWithBarAsync(client, run, cancellationToken);

    /// <summary>Submits a run, and shows how far its input has been read if that is large enough to say.</summary>
    public static async Task<RunInfo> ReadAsync(Func<Action<double>, Task<RunInfo>> submit)
    {
        var shares = Channel.CreateBounded<double>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        var submitted = SubmitAsync();
        if (await shares.Reader.WaitToReadAsync())
        {
            await (Console.IsErrorRedirected ? ShowLinesAsync() : Bars().StartAsync(ShowBarAsync));
        }

        return await submitted;

        async Task<RunInfo> SubmitAsync()
        {
            try
            {
                return await submit(share => shares.Writer.TryWrite(share));
            }
            finally
            {
                shares.Writer.Complete();
            }
        }

        async Task ShowLinesAsync()
        {
            var sinceLine = Stopwatch.StartNew();
            await foreach (var share in shares.Reader.ReadAllAsync().Where(_ => sinceLine.Elapsed >= BetweenLines))
            {
                sinceLine.Restart();
                Messages.Say($"{Math.Floor(100 * share)}% of the input read");
            }
        }

        async Task ShowBarAsync(ProgressContext context)
        {
            var bar = context.AddTask("Reading", maxValue: 1);
            await foreach (var share in shares.Reader.ReadAllAsync())
            {
                bar.Value = Math.Max(bar.Value, share);
            }
        }
    }

    private static Progress Bars() =>
        AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn());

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
        Bars()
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
