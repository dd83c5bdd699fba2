using GotEval.Input.Periods;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>The whole command on a dense and a thin night, against DuckDB's plain WAPE and against itself.</summary>
internal static class NightsBenchmark
{
    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var dense = new NightTrial(NightFiles.Of(Night.Dense(options), options, scratch).WithParquet(), scratch, withParquet: true);
        var thin = new NightTrial(NightFiles.Of(Night.Thin(options), options, scratch), scratch, withParquet: false);
        for (var round = 0; round < options.Rounds; round++)
        {
            await dense.RunRoundAsync(check: round == 0);
            await thin.RunRoundAsync(check: round == 0);
        }

        PrintRuns(dense, thin);
        PrintTargets(dense, thin);
    }

    private static void PrintRuns(params NightTrial[] trials)
    {
        var table = new MarkdownTable("Night", "Job", "Median time", "Range", "Processor", "Peak memory", "Cells solved");
        foreach (var trial in trials)
        {
            (string Name, List<Measurement> Runs)[] jobs =
            [
                ("DuckDB's WAPE, CSV", trial.Peer),
                ("`score`, CSV", trial.Csv),
                ("`score`, Parquet", trial.Parquet),
                ("`score` again, 1% changed", trial.ScoredAgain),
                ("`reevaluate`, 1% changed", trial.Corrected),
            ];
            foreach (var (job, runs) in jobs.Where(job => job.Runs.Count > 0))
            {
                table.Add(
                    $"{trial.Night.Name}, {trial.Night.Cells:N0} × {trial.Night.Locales}",
                    job,
                    $"{Seconds(runs):0.00} s",
                    $"{runs.Min(run => run.Seconds):0.00} to {runs.Max(run => run.Seconds):0.00}",
                    $"{runs.Select(run => run.ProcessorSeconds).Median():0.00} s",
                    $"{runs.Select(run => run.PeakMegabytes).Median():N0} MB",
                    $"{runs[0].Solved:N0}"
                );
            }
        }

        table.Print();
    }

    private static void PrintTargets(NightTrial dense, NightTrial thin)
    {
        var targets = new TargetTable();
        AddRatio("Dense night, CSV, over DuckDB's WAPE", dense.Csv, dense.Peer, atMost: 2);
        AddRatio("Dense night, Parquet over our CSV", dense.Parquet, dense.Csv, atMost: 0.8);
        AddRatio("Thin night over DuckDB's WAPE", thin.Csv, thin.Peer, atMost: 3);
        targets.Add("Dense night, store for each cell", dense.StoredBytes / 1e3 / dense.Night.Cells, 1.25, TargetTable.Kilobytes);
        targets.Add("Thin night, store for each cell", thin.StoredBytes / 1e3 / thin.Night.Cells, 9, TargetTable.Kilobytes);
        foreach (var trial in new[] { dense, thin })
        {
            AddRatio($"{trial.Night.Name} night, `score` again over the first time", trial.ScoredAgain, trial.Csv, atMost: 0.15);
            AddRatio($"{trial.Night.Name} night, `reevaluate` over the first time", trial.Corrected, trial.Csv, atMost: 0.15);
        }

        targets.Print();

        void AddRatio(string what, List<Measurement> runs, List<Measurement> baseline, double atMost) =>
            targets.Add(what, Seconds(runs) / Seconds(baseline), atMost, TargetTable.Times);
    }

    private static double Seconds(List<Measurement> runs) => runs.Select(run => run.Seconds).Median();
}
