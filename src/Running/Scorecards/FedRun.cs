using GotEval.Contracts;
using GotEval.Contracts.Runs;
using GotEval.Storage;

namespace GotEval.Running.Scorecards;

/// <summary>A run whose results are all stored, on its way into a scorecard.</summary>
internal sealed record FedRun(RunInfo Info, RunManifest Manifest, RunSummary Summary)
{
    private Period[]? _last;

    public RunId Id => Info.Id;

    public RunId Origin => Info.Origin ?? Info.Id;

    public bool IsPooled => Info.InputOptions.IsPooled;

    /// <summary>The periods that have cells and may have actuals.</summary>
    public IReadOnlySet<Period> Periods =>
        field ??= Manifest.Periods.Intersect(Summary.PeriodsWithActuals ?? Manifest.Periods).Where(Aggregates.Contains).ToHashSet();

    /// <summary>The last of them that does. The first release's summary shows only which have scores.</summary>
    public Period? LastPeriod =>
        (
            _last ??= [
                .. Periods
                    .Where(period => Summary.PeriodsWithActuals is not null || Aggregates[period].Any(row => row.Scored > 0))
                    .Order(Period.Order)
                    .TakeLast(1),
            ]
        )
            is [var last]
            ? last
            : null;

    public ILookup<Period, Aggregate> Aggregates => field ??= Summary.Periods.ToLookup(row => row.Period.GetValueOrDefault());

    public static async Task<FedRun> ReadAsync(RunStore runs, RunInfo run, CancellationToken cancellationToken) =>
        new(
            run,
            await runs.ReadManifestAsync(run.Id, cancellationToken).ConfigureAwait(false),
            await runs.ReadSummaryAsync(run.Id, cancellationToken).ConfigureAwait(false)
        );
}
