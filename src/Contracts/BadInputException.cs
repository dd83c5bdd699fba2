namespace GotEval.Contracts;

/// <summary>The caller's files or arguments cannot be used. The message gives the place and the remedy.</summary>
public class BadInputException(string message, Exception? innerException = null) : Exception(message, innerException);
