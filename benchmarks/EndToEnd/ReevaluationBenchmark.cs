using System.Diagnostics;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Silo;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>
/// One corrected row against a whole run, on a silo that is running and warm. Each is timed from submission to stored aggregates.
/// </summary>
internal static class ReevaluationBenchmark
{
    private const int Cells = 100_000;
    private const int Repeats = 7;

    public static async Task RunAsync(ScratchFolder scratch)
    {
        await using var client = EmbeddedSilo.CreateClient(scratch.PathOf("store"));
        var warmUp = new Submission(InputOf(new DemandFiles(scratch.PathOf("warm-up"), Cells / 5, 51).Write(sorted: true)));
        var submission = new Submission(InputOf(new DemandFiles(scratch.PathOf("night"), Cells, 52).Write(sorted: true)));
        await TimeAsync(client, () => client.SubmitAsync(warmUp), solves: Cells / 5);
        var (parent, full) = await TimeAsync(client, () => client.SubmitAsync(submission), solves: Cells);

        var corrections = new List<double>();
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            var row = scratch.Write("correction.csv", $"product,period,locale,actual\nsku{repeat * 9_000},{DemandFiles.Period},7,12345\n");
            corrections.Add(
                (
                    await TimeAsync(
                        client,
                        () => client.ReevaluateAsync(parent, new Reevaluation { Actuals = [InputSource.FromFile(row)] }),
                        solves: 1
                    )
                ).Seconds
            );
        }

        Console.WriteLine("| Cells | Full run | One correction | Share (target 5%) |");
        Console.WriteLine("|---|---|---|---|");
        Console.WriteLine($"| {Cells:N0} | {full:0.00} s | {corrections.Median():0.000} s | {corrections.Median() / full:0.0%} |");
    }

    private static InputSet InputOf(DemandFiles files) =>
        new()
        {
            Forecasts = [InputSource.FromFile(files.Forecasts)],
            Actuals = [InputSource.FromFile(files.Actuals)],
            Locales = [InputSource.FromFile(files.Places)],
        };

    private static async Task<(RunId Run, double Seconds)> TimeAsync(EvaluationClient client, Func<Task<RunInfo>> start, int solves)
    {
        var clock = Stopwatch.StartNew();
        var run = await client.WaitAsync((await start()).Id);
        return run.State == RunState.Completed && run.Solved == solves
            ? (run.Id, clock.Elapsed.TotalSeconds)
            : throw new InvalidOperationException($"The run is {run.State} and solved {run.Solved} cells, not {solves}. {run.Error}");
    }
}
