using GotEval.Silo.Hosting;
using GotEval.Storage.Blobs;
using Microsoft.Extensions.Time.Testing;

namespace GotEval.Service.Tests.Histories;

/// <summary>A store with its silo, which can be put back to what a kill of every process would have left at some step.</summary>
internal sealed class MortalStore : IAsyncDisposable
{
    private readonly ScratchFolder _files = new();
    private readonly Lock _lock = new();
    private int _changesLeft = -1;
    private Dictionary<string, byte[]>? _left;

    public MortalStore()
    {
        // Well before the nights that are played, so that the schedule is never due by itself.
        var clock = new FakeTimeProvider(Office.Time("2025-01-01T12:00Z")) { AutoAdvanceAmount = TimeSpan.FromMilliseconds(1) };
        Client = new(new EmbeddedBackend(new HookedBlobStore(new FolderBlobStore(_files.PathOf("store")), Watch)), clock);
    }

    public EvaluationClient Client { get; }

    private IEnumerable<string> Blobs =>
        Directory
            .EnumerateDirectories(_files.PathOf("store"))
            .Where(folder => Path.GetFileName(folder) is not (".tmp" or "leases" or "turns" or "inbox"))
            .SelectMany(Directory.GetFiles);

    public void MarkAfter(int changes) => (_changesLeft, _left) = (changes, null);

    /// <returns>False if there were fewer changes than that.</returns>
    public bool GoBackToMark()
    {
        _changesLeft = -1;
        if (_left is null)
        {
            return false;
        }

        Blobs.ToList().ForEach(File.Delete);
        _left.ToList().ForEach(blob => File.WriteAllBytes(blob.Key, blob.Value));
        return true;
    }

    public async ValueTask DisposeAsync()
    {
        await Client.DisposeAsync();
        _files.Dispose();
    }

    private Task Watch(string next)
    {
        if (next.Split(' ')[0] is "write" or "delete" && !next.Contains("leases/", StringComparison.Ordinal))
        {
            lock (_lock)
            {
                _left = _changesLeft-- == 0 ? Blobs.ToDictionary(blob => blob, File.ReadAllBytes) : _left;
            }
        }

        return Task.CompletedTask;
    }
}
