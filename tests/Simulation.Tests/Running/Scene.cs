using System.Security.Cryptography;
using GotEval.Reports;
using GotEval.Reports.Tables;
using GotEval.Storage;

namespace GotEval.Simulation.Tests;

/// <summary>What the stages of one schedule share: processes to act through, the runs so far, and what has been observed.</summary>
internal sealed class Scene(SimulatedCluster cluster, Nights nights, ScratchFolder scratch)
{
    /// <summary>A command is repeated until it succeeds, and meets faults only so many times.</summary>
    private const int FaultyAttempts = 2;
    private const int MostAttempts = 8;
    private const string TakenForDead = "took it for dead";

    public Nights Nights => nights;

    /// <summary>The runs that must be whole at the end.</summary>
    public Dictionary<string, RunId> Runs { get; } = [];

    /// <summary>All that must be as in a clean run.</summary>
    public SortedDictionary<string, string> Observed { get; } = [];

    /// <summary>A client that meets no faults.</summary>
    public EvaluationClient Observer => field ??= new(cluster.BackendOf(new Actor("observer") { IsSpared = true }), TimeProvider.System);

    /// <summary>Runs a command in a process of its own, and repeats it after a fault, as the manual tells users to.</summary>
    /// <param name="role">Names the process in the plan.</param>
    /// <param name="command">The command.</param>
    /// <param name="time">The process's clock.</param>
    public async Task<T> CommandAsync<T>(string role, Func<EvaluationClient, Task<T>> command, TimeProvider? time = null)
    {
        for (var attempt = 1; ; attempt++)
        {
            var actor = new Actor($"{role} {attempt}") { IsSpared = attempt > FaultyAttempts };
            try
            {
                return await command(new EvaluationClient(cluster.BackendOf(actor), time ?? TimeProvider.System));
            }
            catch (Exception error) when (attempt < MostAttempts && AsksForRepeat(error))
            {
                // Any other error is a fault of the product's.
            }
            finally
            {
                actor.Die();
            }
        }
    }

    /// <summary>Submits under an idempotency key, and waits. A submission that was taken for dead is made again under a new key.</summary>
    public async Task<RunId> RunAsync(string role, Func<EvaluationClient, string, Task<RunInfo>> submit, TimeProvider? time = null)
    {
        for (var round = 1; ; round++)
        {
            var key = $"{cluster.World.Stage}/{role}/{round}";
            var submitted = await CommandAsync(round == 1 ? role : $"{role} again", client => submit(client, key), time);
            var run = await CommandAsync($"wait for {role}", client => client.WaitAsync(submitted.Id));
            if (run.Error?.Contains(TakenForDead) != true)
            {
                Assert.True(run.State == RunState.Completed, $"The run of '{role}' is {run.State}: {run.Error}");
                return run.Id;
            }
        }
    }

    /// <summary>Notes a run's files, and every byte of its stored input and plans. Nothing may need repair.</summary>
    public async Task ObserveAsync(string name, RunId run)
    {
        var (results, blobs) = (await Observer.OpenAsync(run), Observer.Backend.Blobs);
        using var folder = new OutputFolder(scratch.PathOf("out", name));
        await RunExport.StageAsync(results, folder, TableFormat.Csv, default);
        folder.Commit();
        foreach (var file in Directory.GetFiles(folder.Path, "*.csv"))
        {
            Observed[$"{name}: {Path.GetFileName(file)}"] = await File.ReadAllTextAsync(file);
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var input in results.Stored.Manifest.Shards.Select(shard => shard.Input).Append(results.Stored.Manifest.Costs))
        {
            hash.AppendData((await blobs.ReadAsync(input, default) ?? throw DamagedBlobException.Missing(input)).Content.Span);
        }

        foreach (var result in results.Stored.Summary.Results)
        {
            Array.ForEach((await new ShardStore(blobs).ReadResultAsync(result, default)).Plans, plan => hash.AppendData(plan.Span));
        }

        Observed[$"{name}: input and plans"] = Convert.ToHexString(hash.GetHashAndReset());
        Observed[$"{name}: cells counted"] = $"{results.Info.Solved + results.Info.Reused}";
        Observed[$"{name}: repaired"] = string.Join(' ', results.Info.Repaired.Concat(results.Repaired));
    }

    private static bool AsksForRepeat(Exception error) =>
        error is IOException or InputChangedException
        || (error is StoreException && (error.Message.Contains(TakenForDead) || error.Message.Contains("Submit the run again")));
}
