using System.Diagnostics;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Grains.Work;
using GotEval.Input;
using GotEval.Scoring;
using GotEval.Scoring.Measures;
using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>What the measures behind a verdict add to a night, from its files to its stored aggregates. The two forms take turns.</summary>
internal static class MeasuresBenchmark
{
    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var fewer = new MeasureList([.. MeasureList.Standard.All.Where(measure => measure is not (Energy or Coverage or ThinDemand))]);
        var (table, targets) = (new MarkdownTable("Night", "Cells", "Without", "With"), new TargetTable());
        foreach (var night in new[] { Night.Dense(options), Night.Thin(options) })
        {
            var files = NightFiles.Of(night, options, scratch);
            var (without, with) = (new List<double>(), new List<double>());
            await SecondsAsync(files, MeasureList.Standard, scratch.PathOf("store"));
            for (var round = 0; round < options.Rounds; round++)
            {
                without.Add(await SecondsAsync(files, fewer, scratch.PathOf("store")));
                with.Add(await SecondsAsync(files, MeasureList.Standard, scratch.PathOf("store")));
            }

            table.Add(night.Name, $"{night.Cells:N0}", $"{without.Median():0.00} s", $"{with.Median():0.00} s");
            targets.Add($"{night.Name}: time added", (with.Median() / without.Median()) - 1, 0.15, TargetTable.Percent);
        }

        table.Print();
        targets.Print();
    }

    private static async Task<double> SecondsAsync(NightFiles files, MeasureList measures, string store)
    {
        using var workspace = new Workspace(store);
        var backend = new EmbeddedBackend(new FolderBlobStore(store), new EngineOptions { Measures = measures }, null);
        await using var client = new EvaluationClient(backend, TimeProvider.System);
        var input = new InputSet
        {
            Forecasts = [InputSource.FromFile(files.Forecasts)],
            Actuals = [InputSource.FromFile(files.Actuals)],
            Locales = [InputSource.FromFile(files.Places)],
        };
        var clock = Stopwatch.StartNew();
        var run = await client.WaitAsync((await client.SubmitAsync(new(input))).Id);
        return run.State == RunState.Completed ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException(run.Error);
    }
}
