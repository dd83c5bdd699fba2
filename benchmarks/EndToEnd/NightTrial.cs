using GotEval.Input.Periods;
using GotEval.Testing;

namespace GotEval.EndToEnd;

/// <summary>Every contestant on one night. They take turns within a round, so that a slow minute of the machine falls on all.</summary>
internal sealed class NightTrial(NightFiles files, ScratchFolder scratch, bool withParquet)
{
    public Night Night => files.Night;

    public List<Measurement> Peer { get; } = [];

    public List<Measurement> Csv { get; } = [];

    public List<Measurement> Parquet { get; } = [];

    /// <summary><c>score</c> on the whole files, after some products were revised.</summary>
    public List<Measurement> ScoredAgain { get; } = [];

    /// <summary><c>reevaluate</c> with only those products' rows.</summary>
    public List<Measurement> Corrected { get; } = [];

    public long StoredBytes { get; private set; }

    private string PeerOutput => scratch.PathOf("wape.csv");

    /// <param name="check">Whether to hold every contestant's results to DuckDB's.</param>
    public async Task RunRoundAsync(bool check)
    {
        Peer.Add(await DuckDb.TimeWapeAsync(files.Forecasts, files.Actuals, PeerOutput));
        using var first = new Workspace(scratch.PathOf("csv"));
        Csv.Add(await TimeAsync(first, ["score", .. files.Csv], check));
        StoredBytes = first.StoredBytes;
        if (withParquet)
        {
            using var empty = new Workspace(scratch.PathOf("parquet"));
            Parquet.Add(await TimeAsync(empty, ["score", .. files.Parquet], check));
        }

        if (check)
        {
            await DuckDb.TimeWapeAsync(files.Forecasts, files.RevisedActuals, PeerOutput);
        }

        // On one store, the second way of revising would find its work done by the first.
        using var copy = first.CopyTo(scratch.PathOf("copy"));
        ScoredAgain.Add(await TimeAsync(first, ["score", .. files.RevisedCsv], check));
        Corrected.Add(await TimeAsync(copy, ["reevaluate", "latest", "--actuals", files.Corrections], check));
    }

    private async Task<Measurement> TimeAsync(Workspace workspace, string[] arguments, bool check)
    {
        var run = await workspace.RunAsync(arguments);
        if (check)
        {
            DuckDb.RequireAgreement(workspace.Scores, PeerOutput);
        }

        return run with
        {
            Solved = workspace.Solved,
        };
    }
}
