using GotEval.Input.Periods;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>The whole <c>goteval score</c> command against POT's bare LP solves spread perfectly over the cores.</summary>
internal static class CommandBenchmark
{
    public static async Task RunAsync(Options options, ScratchFolder scratch)
    {
        var table = new MarkdownTable(
            "Cells",
            "Locales",
            "`score`",
            "With `--no-report`",
            $"`ot.emd` / {Environment.ProcessorCount} cores"
        );
        var targets = new TargetTable();
        foreach (var (fullSize, locales, sample) in new[] { (50_000, 52, 5_000), (400, 911, 20) })
        {
            var cells = options.Scaled(fullSize);
            var files = new DemandFiles(scratch.PathOf($"{locales}"), cells, locales).Write(sorted: true);
            var (whole, bare, peer) = (new List<double>(), new List<double>(), new List<double>());
            for (var round = 0; round < options.Rounds; round++)
            {
                using var withReport = new Workspace(scratch.PathOf("whole"));
                using var without = new Workspace(scratch.PathOf("bare"));
                whole.Add((await withReport.RunAsync(["score", .. files.Options])).Seconds);
                bare.Add((await without.RunAsync(["score", .. files.Options, "--no-report"])).Seconds);
                var perCell = await PeerSecondsAsync(files, Math.Min(cells, options.Scaled(sample)), withReport.Scores);
                peer.Add(perCell * cells / Environment.ProcessorCount);
            }

            table.Add($"{cells:N0}", $"{locales}", $"{whole.Median():0.00} s", $"{bare.Median():0.00} s", $"{peer.Median():0.00} s");
            targets.Add($"{cells:N0} cells of {locales} locales, over POT", whole.Median() / peer.Median(), 0.5, TargetTable.Times);
        }

        table.Print();
        targets.Print();
    }

    /// <summary>Seconds per cell. It also checks that both sides solved the same problems.</summary>
    private static async Task<double> PeerSecondsAsync(DemandFiles files, int cells, string scores)
    {
        var script = Repository.PathOf("benchmarks", "EndToEnd", "emd_seconds.py");
        var peer = await Child.RunAsync(
            "/usr/bin/python3",
            [script, files.Folder, $"{cells}"],
            ("OMP_NUM_THREADS", "1"),
            ("OPENBLAS_NUM_THREADS", "1")
        );
        var figures = Array.ConvertAll(peer.Output.Split(' '), figure => double.Parse(figure, null));
        var ours = CsvRow.ReadFile(scores).Where(row => int.Parse(row["product"][3..], null) < cells).Sum(row => row.Number("emd"));
        return Math.Abs(ours - figures[1]) <= 1e-7 * ours
            ? figures[0]
            : throw new InvalidOperationException($"The distances add up to {ours} here and {figures[1]} in POT.");
    }
}
