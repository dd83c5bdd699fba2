using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using static GotEval.Service.Tests.Nights;

namespace GotEval.Service.Tests;

public sealed class KillTests
{
    /// <summary>The store is copied before each change to it, by client or silo, which is what a kill at that step would leave.</summary>
    [Theory]
    [InlineData(false, "10 20 | 31 41 | 50 60", 0)]
    [InlineData(true, "50 20 | 30 50", 2)]
    public async Task A_kill_at_any_step_leaves_the_scorecard_as_before_or_as_after(bool correcting, string after, int corrected)
    {
        const string Before = "10 20 | 30 40";
        using var files = new ScratchFolder();
        var (store, states, isRecording) = (files.PathOf("store"), new List<Dictionary<string, byte[]>>(), false);
        await using var client = new EvaluationClient(
            new EmbeddedBackend(new HookedBlobStore(new FolderBlobStore(store), Record)),
            TimeProvider.System
        );
        await client.WaitAsync((await client.SubmitAsync(Feeding(Towns.Input([10, 20], Day(1))))).Id);
        await client.WaitAsync((await client.SubmitAsync(Feeding(Towns.Input([30, 40], Day(2))))).Id);
        var (second, third) = (Towns.Input([31, 41], Day(2)), Towns.Input([50, 60], Day(3)));

        isRecording = true;
        var run = await (
            correcting
                ? client.Scorecards.CorrectAsync(Name, Fix((0, 1, "b", 90), (1, 2, "b", 60)))
                : client.SubmitAsync(
                    Feeding(
                        second with
                        {
                            Forecasts = [.. second.Forecasts, .. third.Forecasts],
                            Actuals = [.. second.Actuals, .. third.Actuals],
                        }
                    )
                )
        );
        await client.WaitAsync(run.Id);
        isRecording = false;

        var seen = new HashSet<string>();
        foreach (var state in states)
        {
            Restore(state);
            await client.PruneAsync(new() { KeepLast = 10 });
            var (shown, rows) = (await client.ShowAsync(), (await client.Scorecards.OpenAsync(Name)).Info.CorrectedRows);
            Assert.Contains((shown, rows), new[] { (Before, 0L), (after, corrected) });
            seen.Add(shown);
            if (File.Exists(Path.Combine(store, "runs", run.Id.ToString())))
            {
                Assert.Equal(RunState.Completed, (await client.WaitAsync(run.Id)).State);
                var card = await client.Scorecards.OpenAsync(Name);
                Assert.Equal(
                    (after, corrected, correcting ? 4 : 3),
                    (await client.ShowAsync(), (await card.ReadCorrectionsAsync()).Count, card.Nights.Count)
                );
            }
        }

        Assert.Equal(2, seen.Count);

        Task Record(string next)
        {
            if (isRecording && next.Split(' ')[0] is "write" or "delete" && !next.Contains("leases/", StringComparison.Ordinal))
            {
                lock (states)
                {
                    var kept = Directory
                        .EnumerateDirectories(store)
                        .Where(folder => Path.GetFileName(folder) is not (".tmp" or "leases" or "turns"));
                    states.Add(kept.SelectMany(Directory.GetFiles).ToDictionary(file => file, File.ReadAllBytes));
                }
            }

            return Task.CompletedTask;
        }

        void Restore(Dictionary<string, byte[]> state)
        {
            Array.ForEach(Directory.GetDirectories(store).SelectMany(Directory.GetFiles).ToArray(), File.Delete);
            foreach (var (file, content) in state)
            {
                File.WriteAllBytes(file, content);
            }
        }
    }
}
