namespace GotEval.Fuzz.Tests;

/// <summary>The fuzzer finds each kind of fault that is planted.</summary>
public class CampaignTests
{
    [Fact]
    public async Task An_unclear_error_is_found() =>
        Assert.Contains("FormatException", await FailureOfAsync(mutator => _ = int.Parse(mutator.Text("12"), null)));

    [Fact]
    public async Task A_gigabyte_is_found_even_behind_a_clear_error() =>
        Assert.Contains(
            "OutOfMemoryException",
            await FailureOfAsync(_ => throw new BadInputException("The file is damaged.", Record.Exception(() => new byte[1 << 30])))
        );

    [Fact]
    public async Task A_trial_that_does_not_end_is_found()
    {
        var release = new TaskCompletionSource();

        var campaign = await new Campaign(trials: 5, firstSeed: 7, TimeSpan.FromMilliseconds(50)).RunAsync(_ => release.Task.Wait());

        release.SetResult();
        Assert.StartsWith("Seed 7 did not end", Assert.Single(campaign.Failures));
    }

    private static async Task<string> FailureOfAsync(Action<Mutator> trial) =>
        string.Concat((await new Campaign(trials: 20, firstSeed: 0, TimeSpan.FromSeconds(30)).RunAsync(trial)).Failures);
}
