using GotEval.Contracts;
using GotEval.Input;
using GotEval.Running.Intake;
using GotEval.Storage.Blobs;

namespace GotEval.Running.Files;

/// <summary>The part of a store that holds users' files. Schedules and HTTP requests can name no file outside it.</summary>
internal sealed class InboxFiles(IBlobStore blobs)
{
    public string Location => $"{blobs.Location.TrimEnd('/')}/{Layout.Inbox.TrimEnd('/')}";

    /// <summary>Stores a file, which replaces any of that path once it is whole.</summary>
    /// <exception cref="BadInputException">The path would leave the inbox.</exception>
    public Task PutAsync(string path, Stream content, CancellationToken cancellationToken) =>
        blobs.UploadAsync(Layout.Inbox + InboxPath.OfFile(path), content, cancellationToken);

    /// <summary>The files whose paths start with <paramref name="prefix"/>, in ordinal order.</summary>
    public IAsyncEnumerable<BlobEntry> ListAsync(string prefix, CancellationToken cancellationToken) =>
        blobs
            .ListAsync(Layout.Inbox + InboxPath.OfPrefix(prefix), cancellationToken)
            .Select(entry => entry with { Name = entry.Name[Layout.Inbox.Length..] });

    /// <summary>Removes a file. Runs that were made from it keep their own copy of its rows.</summary>
    /// <exception cref="NotFoundException">There is no such file.</exception>
    public async Task RemoveAsync(string path, CancellationToken cancellationToken)
    {
        var name = Layout.Inbox + InboxPath.OfFile(path);
        _ = await blobs.ReadRangeAsync(name, 0, 1, cancellationToken).ConfigureAwait(false) ?? throw new NotFoundException(NothingAt(path));
        await blobs.DeleteAsync(name, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>A file, the tables in a folder, or the files that match a glob, as input for a run.</summary>
    /// <exception cref="BadInputException">The path would leave the inbox, or names no file.</exception>
    public async Task<IReadOnlyList<InputSource>> FindAsync(string path, CancellationToken cancellationToken) =>
        await FindAnyAsync(path, cancellationToken).ConfigureAwait(false) is { Count: > 0 } found
            ? found
            : throw new BadInputException(NothingAt(path));

    /// <summary>The same for a path that need not name any file.</summary>
    public async Task<IReadOnlyList<InputSource>> FindAnyAsync(string path, CancellationToken cancellationToken)
    {
        var pattern = InboxPath.OfPattern(path);
        var near = await ListAsync(InboxPath.FixedStartOf(pattern), cancellationToken)
            .ToDictionaryAsync(file => file.Name, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var found = await this.SelectAsync(pattern, [.. near.Keys], cancellationToken).ConfigureAwait(false);
        return [.. found.Select(file => SourceOf(near[file], cancellationToken))];
    }

    /// <summary>One file by its very name, whatever characters are in that.</summary>
    public async Task<InputSource?> FindExactAsync(string name, CancellationToken cancellationToken) =>
        await blobs.ListAsync(Layout.Inbox + name, cancellationToken).FirstOrDefaultAsync(cancellationToken).ConfigureAwait(false)
            is { } file
        && file.Name == Layout.Inbox + name
            ? SourceOf(file with { Name = name }, cancellationToken)
            : null;

    /// <summary>All the tables of a run, with the placeholders of each path filled in.</summary>
    public async Task<InputSet> FindAsync(InboxTables tables, Func<string, string> fill, CancellationToken cancellationToken)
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
            ProductTable = await FindAllAsync(tables.ProductTable).ConfigureAwait(false),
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

    private InputSource SourceOf(BlobEntry file, CancellationToken cancellationToken) =>
        InputSource.FromBlob(
            file.Name,
            (Layout.Inbox + file.Name, file.Length),
            $"{file.Version}-{file.Length}",
            () => Open(file.Name, cancellationToken),
            () => new BlobRangeStream(blobs, Layout.Inbox + file.Name, file.Length, cancellationToken)
        );

    /// <summary>Readers are synchronous, and run on a thread of the pool.</summary>
    public Stream Open(string path, CancellationToken cancellationToken) =>
        blobs.OpenReadAsync(Layout.Inbox + path, cancellationToken).GetAwaiter().GetResult()
        ?? throw new BadInputException(NothingAt(path));
}
