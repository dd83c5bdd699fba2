using System.Diagnostics;

namespace GotEval.Testing;

/// <summary>Waits for something that other processes bring about. The limit is far above the usual time, for a loaded machine.</summary>
public static class Eventually
{
    public static TimeSpan Limit { get; } = TimeSpan.FromMinutes(4);

    public static Task TrueAsync(string what, Func<bool> condition) => TrueAsync(what, () => Task.FromResult(condition()));

    public static async Task TrueAsync(string what, Func<Task<bool>> condition)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            Assert.True(waited.Elapsed < Limit, $"Gave up waiting until {what}.");
            await Task.Delay(100);
        }
    }
}
