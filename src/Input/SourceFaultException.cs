namespace GotEval.Input;

/// <summary>A source's bytes could not be fetched just now, which says nothing about what they hold.</summary>
internal sealed class SourceFaultException(Exception cause) : IOException(cause.Message, cause);
