namespace GotEval.Contracts;

/// <summary>The run, cell or schedule that the caller named does not exist.</summary>
public sealed class NotFoundException(string message) : BadInputException(message);
