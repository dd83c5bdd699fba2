namespace GotEval.Contracts;

/// <summary>
/// The request is well formed, and does not fit what the store now holds: a run has no results yet, or a name or key is taken.
/// </summary>
public sealed class ConflictException(string message) : BadInputException(message);
