using GotEval.Client;
using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;

namespace GotEval.Silo;

/// <summary>Scores inside this process, on a folder, with the same grains as a cluster.</summary>
public static class EmbeddedSilo
{
    /// <summary>A client of the store in <paramref name="folder"/>. Its silo starts when there is first something to solve.</summary>
    /// <remarks>Disposing the client stops the silo. A run that was under way resumes when someone waits for it again.</remarks>
    public static EvaluationClient CreateClient(string folder) =>
        new(new EmbeddedBackend(new FolderBlobStore(folder)), TimeProvider.System);
}
