using GotEval.Contracts;
using GotEval.Input;
using GotEval.Running.Files;
using GotEval.Storage.Blobs;

namespace GotEval.Client;

/// <summary>The part of a store that holds users' files. Schedules and HTTP requests can name no file outside it.</summary>
public sealed class Inbox
{
    internal Inbox(IBlobStore blobs) => Files = new InboxFiles(blobs);

    internal InboxFiles Files { get; }

    /// <summary>Stores a file, which replaces any of that path once it is whole.</summary>
    /// <exception cref="BadInputException">The path would leave the inbox.</exception>
    public Task PutAsync(string path, Stream content, CancellationToken cancellationToken = default) =>
        Files.PutAsync(path, content, cancellationToken);

    /// <summary>The files whose paths start with <paramref name="prefix"/>, in ordinal order.</summary>
    public IAsyncEnumerable<InboxFile> ListAsync(string prefix = "", CancellationToken cancellationToken = default) =>
        Files.ListAsync(prefix, cancellationToken).Select(file => new InboxFile(file.Name, file.Length, file.Modified));

    /// <summary>Removes a file. Runs that were made from it keep their own copy of its rows.</summary>
    /// <exception cref="NotFoundException">There is no such file.</exception>
    public Task RemoveAsync(string path, CancellationToken cancellationToken = default) => Files.RemoveAsync(path, cancellationToken);

    /// <summary>A file, the tables in a folder, or the files that match a glob, as input for a run.</summary>
    /// <exception cref="BadInputException">The path would leave the inbox, or names no file.</exception>
    public Task<IReadOnlyList<InputSource>> FindAsync(string path, CancellationToken cancellationToken = default) =>
        Files.FindAsync(path, cancellationToken);
}

/// <summary>A file in the inbox.</summary>
/// <param name="Path">Its path from the inbox, with / between folders.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="Modified">When it was written.</param>
public sealed record InboxFile(string Path, long Bytes, DateTimeOffset Modified);
