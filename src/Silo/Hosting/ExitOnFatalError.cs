namespace GotEval.Silo.Hosting;

/// <summary>
/// Ends a silo that may not go on, above all one that its peers have declared dead. Orleans would abort with a core dump.
/// </summary>
internal sealed class ExitOnFatalError : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        // Not through the logger, whose queue the exit would overtake.
        Console.Error.WriteLine(
            "error: This silo cannot stay in the cluster, and other silos take over its work. Start it again. "
                + $"{context} {exception?.Message}"
        );
        Environment.Exit(1);
    }
}
