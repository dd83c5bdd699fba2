using System.Diagnostics;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Input.Periods;
using GotEval.Silo;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>
/// One corrected row against a whole run, on a silo that is running and warm. Each is timed from submission to stored aggregates.
/// </summary>
internal static class ReevaluationBenchmark
{
    private const int Repeats = 7;

    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var (cells, warmUpCells) = (options.Scaled(100_000), options.Scaled(20_000));
        await using var client = EmbeddedSilo.CreateClient(scratch.PathOf("store"));
        var warmUp = new Submission(InputOf(new DemandFiles(scratch.PathOf("warm-up"), warmUpCells, 51).Write(sorted: true)));
        var submission = new Submission(InputOf(new DemandFiles(scratch.PathOf("night"), cells, 52).Write(sorted: true)));
        await TimeAsync(client, () => client.SubmitAsync(warmUp), solves: warmUpCells);
        var (parent, full) = await TimeAsync(client, () => client.SubmitAsync(submission), solves: cells);

        var corrections = new List<double>();
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            var row = $"sku{repeat * cells / Repeats},{DemandFiles.Period},7,{12_345 + repeat}";
            var file = scratch.Write("correction.csv", $"product,period,locale,actual\n{row}\n");
            var correction = new Reevaluation { Actuals = [InputSource.FromFile(file)] };
            corrections.Add((await TimeAsync(client, () => client.ReevaluateAsync(parent, correction), solves: 1)).Seconds);
        }

        Console.WriteLine($"A run of {cells:N0} cells takes {full:0.00} s, and correcting one row {corrections.Median():0.000} s.\n");
        var targets = new TargetTable();
        targets.Add("One correction, over the full run", corrections.Median() / full, 0.05, TargetTable.Percent);
        targets.Print();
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
