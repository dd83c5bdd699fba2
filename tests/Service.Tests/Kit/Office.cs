using System.Globalization;
using GotEval.Running.Scheduling;
using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace GotEval.Service.Tests;

/// <summary>A folder store with a real silo and a fake clock, and any number of clients that stand for separate processes.</summary>
internal sealed class Office : IAsyncDisposable
{
    private readonly EmbeddedBackend _silo;

    public Office(string now = "2025-01-11T12:00Z")
    {
        Clock = new FakeTimeProvider(Time(now)) { AutoAdvanceAmount = TimeSpan.FromMilliseconds(1) };
        _silo = new EmbeddedBackend(new FolderBlobStore(Store), Solver.Engine);
        Client = new EvaluationClient(_silo, Clock);
    }

    public ScratchFolder Files { get; } = new();

    public SolverGate Solver { get; } = new();

    public FakeTimeProvider Clock { get; }

    public EvaluationClient Client { get; }

    public string Store => Files.PathOf("store");

    public static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Another process on the same store, whose every operation passes through a hook.</summary>
    public EvaluationClient Another(Func<string, Task>? hook = null) => new(new Visitor(_silo, hook), Clock);

    public async Task<RunInfo> ScoreAsync(params int[] scores) =>
        await FinishAsync(await Client.SubmitAsync(new Submission(Towns.Input(scores))));

    public async Task<RunInfo> FinishAsync(RunInfo? run)
    {
        Assert.NotNull(run);
        run = await Client.WaitAsync(run.Id).WaitAsync(Eventually.Limit);
        Assert.True(run.State == RunState.Completed, run.Error);
        return run;
    }

    /// <summary>What a schedule's grain does at each tick of its reminder.</summary>
    public Task<RunInfo?> TickAsync(string? at = null, EvaluationClient? silo = null)
    {
        if (at is not null)
        {
            Clock.SetUtcNow(Time(at));
        }

        return new ScheduleRunner((silo ?? Client).Backend, Clock).StartDueAsync("nightly", default);
    }

    public Task<List<RunInfo>> RunsAsync() => Client.ListRunsAsync().ToListAsync().AsTask();

    public List<string> Blobs(string folder = "") =>
        Directory.Exists(Path.Combine(Store, folder))
            ?
            [
                .. Directory
                    .EnumerateFiles(Path.Combine(Store, folder), "*", SearchOption.AllDirectories)
                    .Where(file => !Path.GetRelativePath(Store, file).StartsWith('.'))
                    .Order(),
            ]
            : [];

    /// <summary>As if their holders had been silent for a minute.</summary>
    public void AgeLeases() => Blobs("leases").ForEach(lease => File.SetLastWriteTimeUtc(lease, DateTime.UtcNow.AddMinutes(-1)));

    /// <summary>Checks that a run still has its input, its costs and its results, and returns its scores.</summary>
    public async Task<int[]> ScoresOfAsync(RunInfo run)
    {
        var results = await Client.OpenAsync(run.Id);
        await results.ReadGeographyAsync();
        await Task.WhenAll(
            Enumerable.Range(0, results.Stored.Manifest.Shards.Count).Select(shard => results.Stored.ReadDemandAsync(shard, default))
        );
        var scores = await results.ReadSortedScoresAsync();
        Assert.Empty(results.Repaired);
        return [.. scores.Select(cell => (int)Math.Round(cell.Got!.Value))];
    }

    public async ValueTask DisposeAsync()
    {
        Solver.Open();
        await Client.DisposeAsync();
        Files.Dispose();
    }
}
