using System.Globalization;

namespace GotEval.Service.Tests.Histories;

/// <summary>GOTEVAL_HISTORIES names other seeds than the usual few: one, as in 17, or a range, as in 1-100.</summary>
public sealed class HistoryTests(ITestOutputHelper output)
{
    private const int Days = 30;

    private static string? OtherSeeds => Environment.GetEnvironmentVariable("GOTEVAL_HISTORIES");

    [Theory]
    [InlineData("jobs", "1-2", "model,old period,correct,undo,forget,prune,kill")]
    [InlineData("look-back", "1-3", "late file,late rows,revised file,removed file,bad file,make-up night,correct,undo,prune,kill")]
    [InlineData("sums", "4", "late rows,revised file,correct")]
    [InlineData("pools", "5", "late rows,revised file,removed file")]
    public async Task A_long_random_history_leaves_what_the_plain_rule_says(string kind, string seeds, string steps)
    {
        var (failures, played) = (new List<string>(), new Dictionary<string, int>());
        foreach (var seed in Seeds(seeds))
        {
            await using var history = Of(kind, seed, losesScores: false);
            failures.AddRange(await history.PlayAsync(Days) is { } failure ? [failure] : []);
            history.Played.ToList().ForEach(step => played[step.Key] = played.GetValueOrDefault(step.Key) + step.Value);
        }

        output.WriteLine($"{kind}: {failures.Count} of {Seeds(seeds).Count()} histories failed. Steps: {string.Join(", ", played)}");
        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Take(3)));
        Assert.Empty(steps.Split(',').Except(played.Keys).Where(_ => OtherSeeds is null));
    }

    [Theory]
    [InlineData("jobs")]
    [InlineData("look-back")]
    public async Task A_history_tells_this_rule_from_one_that_loses_scores(string kind)
    {
        await using var history = Of(kind, seed: 1, losesScores: true);

        Assert.Contains("The scorecard lacks", await history.PlayAsync(Days));
    }

    private static History Of(string kind, int seed, bool losesScores)
    {
        var rule = new PlainScorecard { Adds = kind == "sums", LosesScores = losesScores };
        var options = new InputOptions
        {
            Duplicates = kind == "sums" ? DuplicateRule.Sum : DuplicateRule.Fail,
            Pool = kind == "pools" ? PoolSpan.Week : null,
        };
        return kind == "jobs" ? new JobHistory(seed, rule) : new ScheduleHistory(seed, rule, options);
    }

    private static IEnumerable<int> Seeds(string usually)
    {
        var ends = Array.ConvertAll((OtherSeeds ?? usually).Split('-'), end => int.Parse(end, CultureInfo.InvariantCulture));
        return Enumerable.Range(ends[0], ends[^1] - ends[0] + 1);
    }
}
