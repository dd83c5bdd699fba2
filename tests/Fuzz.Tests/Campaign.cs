using System.Globalization;
using System.Runtime.ExceptionServices;

namespace GotEval.Fuzz.Tests;

/// <summary>Runs one trial for each seed. A trial must end in time and within the heap, with a result or a clear error.</summary>
/// <remarks>GOTEVAL_FUZZ_TRIALS says how many seeds, and GOTEVAL_FUZZ_SEED the first. A seed alone decides its input.</remarks>
internal sealed class Campaign(int trials, int firstSeed, TimeSpan limit)
{
    private const int MostShown = 8;

    /// <summary>Each kind of failure, with the first seed that gave it.</summary>
    private readonly Dictionary<string, string> _failures = [];
    private volatile Exception? _outOfMemory;

    public int Results { get; private set; }

    public int Refusals { get; private set; }

    public IEnumerable<string> Failures => _failures.Values;

    /// <summary>Fails the test on any failure, or if the inputs were all sound or all hopeless, which would show little.</summary>
    public static async Task RequireAsync(Action<Mutator> trial)
    {
        var trials = Setting("GOTEVAL_FUZZ_TRIALS", 300);
        var campaign = await new Campaign(trials, Setting("GOTEVAL_FUZZ_SEED", 0), TimeSpan.FromSeconds(30)).RunAsync(trial);
        TestContext.Current.TestOutputHelper?.WriteLine($"{campaign.Results} results and {campaign.Refusals} clear errors");

        Assert.True(!campaign.Failures.Any(), string.Join("\n\n", campaign.Failures.Take(MostShown)));
        Assert.True(trials < 300 || Math.Min(campaign.Results, campaign.Refusals) > 0, $"{campaign.Results} of {trials} gave a result.");
    }

    public async Task<Campaign> RunAsync(Action<Mutator> trial)
    {
        // Readers turn a library's every exception into an error, which would hide a request for gigabytes.
        AppDomain.CurrentDomain.FirstChanceException += Watch;
        try
        {
            for (var seed = firstSeed; seed < firstSeed + trials && await EndsAsync(trial, seed); seed++) { }
        }
        finally
        {
            AppDomain.CurrentDomain.FirstChanceException -= Watch;
        }

        return this;
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private static bool IsClear(Exception error) =>
        error is BadInputException or StoreException && error.Message.Length is > 10 and < 3000 && !error.Message.Any(char.IsControl);

    /// <summary>Such an exception has no trace of its own.</summary>
    private void Watch(object? sender, FirstChanceExceptionEventArgs thrown) =>
        _outOfMemory ??= thrown.Exception is OutOfMemoryException error
            ? new InvalidOperationException(Environment.StackTrace, error)
            : null;

    private async Task<bool> EndsAsync(Action<Mutator> trial, int seed)
    {
        _outOfMemory = null;
        var running = Task.Run(() => Record.Exception(() => trial(new Mutator(seed))));
        try
        {
            var error = await running.WaitAsync(limit);
            (Results, Refusals) = error is null ? (Results + 1, Refusals) : (Results, Refusals + 1);
            if ((_outOfMemory ?? (error is null || IsClear(error) ? null : error)) is { } failure)
            {
                _failures.TryAdd($"{failure.GetType()} {failure.TargetSite}", $"Seed {seed}: {failure}");
            }

            return true;
        }
        catch (TimeoutException)
        {
            // Its thread cannot be stopped, and would slow every later trial.
            _failures[""] = $"Seed {seed} did not end within {limit.TotalSeconds} s.";
            return false;
        }
    }
}
