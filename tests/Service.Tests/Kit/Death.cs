namespace GotEval.Service.Tests;

/// <summary>A process that dies before its nth change to the store: nothing that it tries from then on happens.</summary>
internal sealed class Death(int changesAllowed)
{
    private int _changes;

    public bool HasCome => _changes > changesAllowed;

    public Task Hook(string next) =>
        (next.Split(' ')[0] is "write" or "delete" ? Interlocked.Increment(ref _changes) : _changes) > changesAllowed
            ? Task.FromException(new IOException("The process is dead."))
            : Task.CompletedTask;
}
