namespace GotEval.Silo.Api.Responses;

/// <summary>A request that is turned away for a reason of HTTP's own. The message gives the cause and the remedy.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;

    public (string Name, string Value)? Header { get; init; }
}
