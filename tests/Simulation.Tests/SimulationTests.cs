using System.Globalization;

namespace GotEval.Simulation.Tests;

/// <summary>GOTEVAL_SEEDS names other seeds than the usual few: one, as in 17, or a range, as in 1-1000.</summary>
public sealed class SimulationTests(ITestOutputHelper output)
{
    [Fact]
    public async Task Every_schedule_on_a_folder_ends_as_a_clean_run_does() =>
        Check(await new Simulator(folder => new FolderBlobStore(folder)).RunAsync(Seeds(usually: "22-33")));

    [Fact]
    public async Task Every_schedule_on_Azurite_ends_as_a_clean_run_does()
    {
        await using var azurite = await Azurite.StartAsync();
        var account = StorageAccount.Parse(azurite.ConnectionString);

        Check(
            await new Simulator(_ => new AzureBlobStore(account.Blobs.CreateBlobContainer(Azurite.NewClusterName()))).RunAsync(
                Seeds(usually: "13-15")
            )
        );
    }

    [Fact]
    public async Task A_planted_bug_is_found_and_found_again_by_its_seeds()
    {
        var simulator = new Simulator(folder => new CarelessStore(new FolderBlobStore(folder)));

        var found = (await simulator.RunAsync([1, 2, 4, 5, 7, 8, 10, 11])).FindAll(outcome => outcome.Failure is not null);
        var replayed = await simulator.RunAsync(found.ConvertAll(outcome => outcome.Seed));

        Assert.NotEmpty(found);
        Assert.All(found.Zip(replayed), pair =>
        {
            Assert.NotNull(pair.Second.Failure);
            Assert.Contains(pair.First.Met.Intersect(pair.Second.Met), met =>
                met.Fault == Fault.Repeat && met.Call.Contains("write results")
            );
        });
    }

    private static int[] Seeds(string usually)
    {
        var text = Environment.GetEnvironmentVariable("GOTEVAL_SEEDS") ?? usually;
        var ends = Array.ConvertAll(text.Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture));
        return [.. Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)];
    }

    private void Check(List<Outcome> outcomes)
    {
        var met = outcomes.SelectMany(outcome => outcome.Met).ToList();
        var failed = outcomes.FindAll(outcome => outcome.Failure is not null);
        output.WriteLine(
            $"{outcomes.Count} schedules met {met.Count} faults: {string.Join(", ", met.CountBy(one => one.Fault).OrderBy(kind => kind.Key))}"
        );
        output.WriteLine(
            $"Silos ended: {met.Count(one => one.Fault is Fault.DieBefore or Fault.DieAfter && one.Call.Contains(": silo "))}"
        );
        output.WriteLine($"By stage: {string.Join(", ", met.CountBy(one => one.Call.Split(':')[0]))}");
        Assert.True(
            failed.Count == 0,
            $"These seeds failed: {string.Join(' ', failed.Select(one => one.Seed))}\n{string.Join("\n\n", failed.Take(5))}"
        );
        Assert.NotEmpty(met);
    }
}
