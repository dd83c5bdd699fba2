using System.Diagnostics.Metrics;
using GotEval.Client;
using GotEval.Input.Phrasing;
using GotEval.Storage;
using Microsoft.Extensions.Logging;

namespace GotEval.Silo.Metrics;

/// <summary>
/// Gauges of what the store holds, read at each scrape. Every silo gives the same, and a restart loses none.
/// No label names a product or a run.
/// </summary>
internal sealed partial class StoreGauges : IDisposable
{
    public const string Name = "GotEval.Store";

    /// <summary>Half of Prometheus' usual timeout, so that a scrape during an outage can still say so.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Meter _meter;
    private readonly Lock _gate = new();
    private readonly EvaluationClient _client;
    private readonly RunStore _runs;
    private readonly ILogger _logger;
    private Task _refresh = Task.CompletedTask;
    private volatile StoreReading _reading = new([], []);
    private volatile bool _isUp;

    public StoreGauges(
        EvaluationClient client,
        RunStore runs,
        IClusterMembershipService cluster,
        TimeProvider time,
        ILogger<StoreGauges> logger
    )
    {
        (_client, _runs, _logger) = (client, runs, logger);
        _meter = new Meter(new MeterOptions(Name) { Scope = this });
        _meter.CreateObservableGauge("goteval.store.up", () => _isUp ? 1 : 0, description: "Whether the store answered for this scrape.");
        _meter.CreateObservableGauge(
            "goteval.silos",
            () => cluster.CurrentSnapshot.Members.Values.Count(silo => silo.Status == SiloStatus.Active),
            description: "Active silos, as this one sees the cluster."
        );
        _meter.CreateObservableGauge("goteval.unfinished_runs", () => _reading.Unfinished.Count, description: "Runs that have not ended.");
        _meter.CreateObservableGauge(
            "goteval.unfinished_runs.oldest_age",
            () => _reading.Unfinished.Select(run => (time.GetUtcNow() - run.Created).TotalSeconds).DefaultIfEmpty().Max(),
            "s",
            "Time since the oldest unfinished run was submitted."
        );
        ScorecardGauges.AddTo(_meter, () => _reading.Scorecards);
    }

    /// <summary>Scrapes that overlap share one reading. If it fails or is slow, the gauges keep their last values.</summary>
    public async Task RefreshAsync()
    {
        Task refresh;
        lock (_gate)
        {
            refresh = _refresh = _refresh.IsCompleted ? Task.Run(ReadAsync) : _refresh;
        }

        try
        {
            await refresh.WaitAsync(Patience);
            _isUp = true;
        }
        catch (Exception error)
        {
            _isUp = false;
            LogUnread(_logger, UserText.Printable(error.Message));
        }
    }

    public void Dispose() => _meter.Dispose();

    private async Task ReadAsync()
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        _reading = await StoreReading.ReadAsync(_client, _runs, limit.Token);
    }

    [LoggerMessage(LogLevel.Warning, "Could not read the store for its metrics: {Reason}")]
    private static partial void LogUnread(ILogger logger, string reason);
}
