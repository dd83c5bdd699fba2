namespace GotEval.Contracts;

/// <summary>A file was replaced while it was being read. Unlike other bad input, reading it again may well succeed.</summary>
internal sealed class InputChangedException(string message) : BadInputException(message);
