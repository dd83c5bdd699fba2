using System.Collections.Concurrent;

namespace GotEval.Simulation.Tests;

/// <summary>Plays a <see cref="Story"/> under each seed's faults, and compares its end with that of a clean run.</summary>
/// <param name="storeIn">Makes an empty store, in the folder given if it needs one.</param>
internal sealed class Simulator(Func<string, IBlobStore> storeIn)
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

    /// <summary>Schedules mostly wait, so more go on at once than there are cores.</summary>
    private static readonly int Lanes = 5 * Environment.ProcessorCount;

    public async Task<List<Outcome>> RunAsync(IReadOnlyList<int> seeds)
    {
        using var files = new ScratchFolder();
        var nights = new Nights(files);
        var (waiting, outcomes) = (new ConcurrentQueue<int>(seeds), new ConcurrentBag<Outcome>());
        var cleanEnds = new List<SortedDictionary<string, string>>();
        await using (var cluster = new SimulatedCluster())
        {
            await cluster.StartAsync();
            for (var story = 0; story < Story.All.Count; story++)
            {
                cleanEnds.Add(await PlayAsync(cluster, nights, story, plan: null));
            }
        }

        await Task.WhenAll(Enumerable.Range(0, Math.Min(Lanes, seeds.Count)).Select(_ => Task.Run(LaneAsync)));
        return [.. outcomes.OrderBy(outcome => outcome.Seed)];

        async Task LaneAsync()
        {
            // What a failed schedule leaves running must not reach the next, so that one gets a new cluster.
            while (!waiting.IsEmpty)
            {
                await using var cluster = new SimulatedCluster();
                await cluster.StartAsync();
                for (string? failure = null; failure is null && waiting.TryDequeue(out var seed); )
                {
                    var plan = new FaultPlan(seed);
                    failure = await JudgeAsync(cluster, seed % Story.All.Count, plan);
                    outcomes.Add(new Outcome(seed, failure, plan.Met));
                }
            }
        }

        async Task<string?> JudgeAsync(SimulatedCluster cluster, int story, FaultPlan plan)
        {
            try
            {
                var (clean, observed) = (cleanEnds[story], await PlayAsync(cluster, nights, story, plan).WaitAsync(Limit));
                return
                    clean
                        .Keys.Union(observed.Keys)
                        .FirstOrDefault(name => clean.GetValueOrDefault(name) != observed.GetValueOrDefault(name))
                        is { } name
                    ? $"'{name}' is\n{observed.GetValueOrDefault(name)}\nwhere a clean run has\n{clean.GetValueOrDefault(name)}"
                    : null;
            }
            catch (Exception error)
            {
                return $"In '{cluster.World.Stage ?? "the checks"}': {error}";
            }
        }
    }

    private async Task<SortedDictionary<string, string>> PlayAsync(SimulatedCluster cluster, Nights nights, int story, FaultPlan? plan)
    {
        using var scratch = new ScratchFolder();
        await using var world = cluster.World = new World(storeIn(scratch.PathOf("store")), plan);
        var scene = new Scene(cluster, nights, scratch);
        foreach (var (name, stage) in Story.All[story])
        {
            world.Stage = name;
            await stage(scene);
            world.Stage = null;
            await world.SettleAsync();
        }

        await cluster.SettleAsync();
        await Story.ObserveEndAsync(scene);
        return scene.Observed;
    }
}

/// <param name="Seed">The schedule.</param>
/// <param name="Failure">How its end differed from a clean run's, if it did.</param>
/// <param name="Met">The faults that it met.</param>
internal sealed record Outcome(int Seed, string? Failure, IReadOnlyCollection<(string Call, Fault Fault)> Met)
{
    public override string ToString() => $"Seed {Seed}: {Failure}\n{string.Join('\n', Met.Select(met => $"  {met.Call}: {met.Fault}"))}";
}
