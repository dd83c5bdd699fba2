using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Storage;

namespace GotEval.Running.Scorecards;

/// <summary>A run whose results are all stored, on its way into a scorecard.</summary>
internal sealed record FedRun(RunInfo Info, RunManifest Manifest, RunSummary Summary)
{
    public RunId Id => Info.Id;

    public RunId Origin => Info.Origin ?? Info.Id;

    /// <summary>The periods that have cells and may have actuals, in stored order.</summary>
    public IEnumerable<Period> Periods =>
        Manifest.Periods.Intersect(Summary.PeriodsWithActuals ?? Manifest.Periods).Where(Aggregates.Contains);

    public ILookup<Period, Aggregate> Aggregates => field ??= Summary.Periods.ToLookup(row => row.Period.GetValueOrDefault());

    public static async Task<FedRun> ReadAsync(RunStore runs, RunInfo run, CancellationToken cancellationToken) =>
        new(
            run,
            await runs.ReadManifestAsync(run.Id, cancellationToken).ConfigureAwait(false),
            await runs.ReadSummaryAsync(run.Id, cancellationToken).ConfigureAwait(false)
        );
}
