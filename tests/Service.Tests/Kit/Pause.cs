namespace GotEval.Service.Tests;

/// <summary>Holds a process at its first operation that starts with some text, until the test lets it go on.</summary>
internal sealed class Pause(string operation)
{
    private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _resumed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Reached => _reached.Task.WaitAsync(Eventually.Limit);

    public bool IsReached => _reached.Task.IsCompleted;

    public Task Hook(string next) =>
        next.StartsWith(operation, StringComparison.Ordinal) && _reached.TrySetResult() ? _resumed.Task : Task.CompletedTask;

    public void Resume() => _resumed.SetResult();
}
