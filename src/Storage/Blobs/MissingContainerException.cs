using GotEval.Contracts;

namespace GotEval.Storage.Blobs;

/// <summary>The store itself is not there, which is a fault to a reader, and none to whoever is about to write.</summary>
internal sealed class MissingContainerException(string message) : StoreException(message);
