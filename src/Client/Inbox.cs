using GotEval.Client.Scheduling;
using GotEval.Contracts;
using GotEval.Input;
using GotEval.Storage;
using GotEval.Storage.Blobs;

namespace GotEval.Client;

/// <summary>The part of a store that holds users' files. Schedules and HTTP requests can name no file outside it.</summary>
public sealed class Inbox
{
    private readonly IBlobStore _blobs;

    internal Inbox(IBlobStore blobs) => _blobs = blobs;

    internal string Location => $"{_blobs.Location.TrimEnd('/')}/{Layout.Inbox.TrimEnd('/')}";

    /// <summary>Stores a file, which replaces any of that path once it is whole.</summary>
    /// <exception cref="BadInputException">The path would leave the inbox.</exception>
    public Task PutAsync(string path, Stream content, CancellationToken cancellationToken = default) =>
        _blobs.UploadAsync(Layout.Inbox + InboxPath.OfFile(path), content, cancellationToken);

    /// <summary>The files whose paths start with <paramref name="prefix"/>, in ordinal order.</summary>
    public IAsyncEnumerable<InboxFile> ListAsync(string prefix = "", CancellationToken cancellationToken = default) =>
        _blobs
            .ListAsync(Layout.Inbox + InboxPath.OfPrefix(prefix), cancellationToken)
            .Select(entry => new InboxFile(entry.Name[Layout.Inbox.Length..], entry.Length, entry.Modified));

    /// <summary>Removes a file. Runs that were made from it keep their own copy of its rows.</summary>
    /// <exception cref="NotFoundException">There is no such file.</exception>
    public async Task RemoveAsync(string path, CancellationToken cancellationToken = default)
    {
        var name = Layout.Inbox + InboxPath.OfFile(path);
        _ = await _blobs.ReadRangeAsync(name, 0, 1, cancellationToken).ConfigureAwait(false)
            ?? throw new NotFoundException(NothingAt(path));
        await _blobs.DeleteAsync(name, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>A file, the tables in a folder, or the files that match a glob, as input for a run.</summary>
    /// <exception cref="BadInputException">The path would leave the inbox, or names no file.</exception>
    public async Task<IReadOnlyList<InputSource>> FindAsync(string path, CancellationToken cancellationToken = default)
    {
        var pattern = InboxPath.OfPattern(path);
        var near = await ListAsync(InboxPath.FixedStartOf(pattern), cancellationToken)
            .Select(file => file.Path)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        return InboxPath.Select(pattern, near) is { Count: > 0 } found
            ? [.. found.Select(file => InputSource.FromStream(file, () => Open(file, cancellationToken)))]
            : throw new BadInputException(NothingAt(path));
    }

    /// <param name="tables">The paths.</param>
    /// <param name="fill">Fills in a path's placeholders.</param>
    /// <param name="cancellationToken">Stops the search, and later the opening of the files.</param>
    internal async Task<InputSet> FindAsync(InboxTables tables, Func<string, string> fill, CancellationToken cancellationToken)
    {
        return new InputSet
        {
            Forecasts = await FindAllAsync(tables.Forecasts).ConfigureAwait(false),
            Actuals = await FindAllAsync(tables.Actuals).ConfigureAwait(false),
            Data = await FindAllAsync(tables.Data).ConfigureAwait(false),
            Locales = tables.Locales.SequenceEqual([InputSource.UsStates.Name])
                ? [InputSource.UsStates]
                : await FindAllAsync(tables.Locales).ConfigureAwait(false),
            Costs = await FindAllAsync(tables.Costs).ConfigureAwait(false),
        };

        async Task<List<InputSource>> FindAllAsync(IReadOnlyList<string> paths)
        {
            var sources = new List<InputSource>();
            foreach (var path in paths)
            {
                sources.AddRange(await FindAsync(fill(path), cancellationToken).ConfigureAwait(false));
            }

            return sources;
        }
    }

    private static string NothingAt(string path) =>
        $"The inbox has no file at '{path}'. Paths count from the inbox itself: "
        + "`goteval inbox list` shows what it holds, and `goteval inbox put` adds a file.";

    /// <summary>Readers are synchronous, and run on a thread of the pool.</summary>
    private Stream Open(string path, CancellationToken cancellationToken) =>
        _blobs.OpenReadAsync(Layout.Inbox + path, cancellationToken).GetAwaiter().GetResult()
        ?? throw new BadInputException(NothingAt(path));
}

/// <summary>A file in the inbox.</summary>
/// <param name="Path">Its path from the inbox, with / between folders.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="Modified">When it was written.</param>
public sealed record InboxFile(string Path, long Bytes, DateTimeOffset Modified);
