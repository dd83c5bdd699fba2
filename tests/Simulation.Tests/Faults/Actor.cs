namespace GotEval.Simulation.Tests;

/// <summary>A process, as the store sees it.</summary>
/// <param name="role">Names its calls in the plan.</param>
/// <param name="endSilo">Ends the silo that it is, if it is one.</param>
internal sealed class Actor(string role, Action? endSilo = null)
{
    private int _isDead;

    public string Role => role;

    public bool IsSilo => endSilo is not null;

    /// <summary>Whether it meets no faults.</summary>
    public bool IsSpared { get; init; }

    public bool IsDead => Volatile.Read(ref _isDead) != 0;

    public Task Thawed { get; set; } = Task.CompletedTask;

    public void Die()
    {
        if (Interlocked.Exchange(ref _isDead, 1) == 0)
        {
            endSilo?.Invoke();
        }
    }
}
