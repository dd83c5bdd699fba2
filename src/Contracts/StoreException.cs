namespace GotEval.Contracts;

/// <summary>The store cannot do what was asked, and trying again will not help. The message gives the cause and the remedy.</summary>
[GenerateSerializer]
public class StoreException(string message, Exception? innerException = null) : Exception(message, innerException);
