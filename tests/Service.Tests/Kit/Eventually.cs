namespace GotEval.Service.Tests;

internal static class Eventually
{
    /// <summary>Generous, since it only bounds a test that would fail anyway.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

    public static async Task<T> GetAsync<T>(Func<Task<T?>> look)
        where T : class
    {
        using var deadline = new CancellationTokenSource(Limit);
        while (true)
        {
            if (await look() is { } found)
            {
                return found;
            }

            await Task.Delay(50, deadline.Token);
        }
    }
}
