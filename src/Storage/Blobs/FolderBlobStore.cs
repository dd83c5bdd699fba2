using System.Globalization;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using GotEval.Contracts;
using Microsoft.Win32.SafeHandles;

namespace GotEval.Storage.Blobs;

/// <summary>Blobs as files under a folder, which several processes may share. Nothing is created until the first write.</summary>
/// <remarks>A write is flushed to a temporary file and then renamed into place. An ETag is a hash of the content.</remarks>
internal sealed class FolderBlobStore(string folder) : IBlobStore
{
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(60);

    public string Location { get; } = Path.GetFullPath(folder);

    /// <summary>Holds writes in progress, and those of killed processes.</summary>
    public string TemporaryFolder => Path.Combine(Location, ".tmp");

    public async Task<Blob?> ReadAsync(string name, CancellationToken cancellationToken) =>
        await ReadRangeAsync(name, 0, Array.MaxLength, cancellationToken).ConfigureAwait(false) is { } content
            ? new Blob(content, Convert.ToHexStringLower(XxHash128.Hash(content.Span)))
            : null;

    public Task<ReadOnlyMemory<byte>?> ReadRangeAsync(string name, long offset, int length, CancellationToken cancellationToken) =>
        Attempt<ReadOnlyMemory<byte>?>("read", name, async () =>
        {
            using var file = Open(name);
            if (file is null)
            {
                return default;
            }

            var content = GC.AllocateUninitializedArray<byte>((int)Math.Clamp(RandomAccess.GetLength(file) - offset, 0, length));
            var filled = 0;
            while (
                filled < content.Length
                && await RandomAccess.ReadAsync(file, content.AsMemory(filled), offset + filled, cancellationToken).ConfigureAwait(false)
                    is var read
                        and > 0
            )
            {
                filled += read;
            }

            return content.AsMemory(0, filled);
        });

    public Task<Stream?> OpenReadAsync(string name, CancellationToken cancellationToken) =>
        Attempt("read", name, () => Task.FromResult<Stream?>(Open(name) is { } file ? new FileStream(file, FileAccess.Read) : null));

    public Task<bool> WriteAsync(
        string name,
        ReadOnlyMemory<byte> content,
        WriteCondition condition,
        CancellationToken cancellationToken
    ) => WriteAsync(name, file => file.WriteAsync(content, cancellationToken).AsTask(), condition, cancellationToken);

    public Task UploadAsync(string name, Stream content, CancellationToken cancellationToken) =>
        Directory.Exists(PathOf(name))
        || name.Index().Any(letter => letter.Item == '/' && File.Exists(Path.Combine(Location, name[..letter.Index])))
            ? throw new ConflictException(
                $"'{name}' needs a file and a folder of one name, which a folder store cannot hold. Choose another path."
            )
            : WriteAsync(name, file => content.CopyToAsync(file, cancellationToken), WriteCondition.None, cancellationToken);

    public async IAsyncEnumerable<BlobEntry> ListAsync(string prefix, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        foreach (var entry in await Attempt("list", prefix, () => Task.FromResult(List(prefix))).ConfigureAwait(false))
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return entry;
        }
    }

    public Task DeleteAsync(string name, CancellationToken cancellationToken) => DeleteIfAsync(name, _ => true, cancellationToken);

    public Task<bool> DeleteVersionAsync(string name, string version, CancellationToken cancellationToken) =>
        DeleteIfAsync(name, file => VersionOf(file) == version, cancellationToken);

    private static string VersionOf(FileInfo file) => file.LastWriteTimeUtc.Ticks.ToString(CultureInfo.InvariantCulture);

    private Task<bool> DeleteIfAsync(string name, Func<FileInfo, bool> condition, CancellationToken cancellationToken) =>
        Attempt("delete", name, async () =>
        {
            if (!File.Exists(PathOf(name)))
            {
                return true;
            }

            // Or a conditional write that has passed its check would bring the blob back.
            using var held = await LockAsync(cancellationToken).ConfigureAwait(false);
            var file = new FileInfo(PathOf(name));
            if (file.Exists && !condition(file))
            {
                return false;
            }

            file.Delete();
            return true;
        });

    private string PathOf(string name)
    {
        var path = Path.Combine(Location, BlobName.Checked(name));

        // Whoever may drop files in the inbox must not gain the server's access to the rest of the disk.
        for (var part = name; part.StartsWith(Layout.Inbox, StringComparison.Ordinal); part = part[..part.LastIndexOf('/')])
        {
            if (new FileInfo(Path.Combine(Location, part)).LinkTarget is not null)
            {
                throw new BadInputException($"'{part}' is a symbolic link, which could lead out of the inbox. Put a copy there instead.");
            }
        }

        return path;
    }

    private SafeFileHandle? Open(string name)
    {
        try
        {
            return File.Exists(PathOf(name)) ? File.OpenHandle(PathOf(name), share: Shared) : null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private List<BlobEntry> List(string prefix)
    {
        var slash = prefix.LastIndexOf('/');
        var parent =
            slash < 0 ? new DirectoryInfo(Location)
            : BlobName.IsValid(prefix[..slash]) ? new DirectoryInfo(PathOf(prefix[..slash]))
            : null;
        return parent is not { Exists: true }
            ? []
            :
            [
                .. FilesUnder(parent, prefix)
                    .Where(found => found.File.Exists)
                    .Select(found => new BlobEntry(found.Name, found.File.Length, found.File.LastWriteTimeUtc)
                    {
                        Version = VersionOf(found.File),
                    })
                    .OrderBy(entry => entry.Name, StringComparer.Ordinal),
            ];
    }

    /// <summary>Enters only the folders that the prefix selects, and never through a link in the inbox.</summary>
    private IEnumerable<(FileInfo File, string Name)> FilesUnder(DirectoryInfo parent, string prefix) =>
        parent
            .EnumerateFileSystemInfos()
            .SelectMany(entry =>
            {
                var name = Path.GetRelativePath(Location, entry.FullName).Replace(Path.DirectorySeparatorChar, '/');
                return !name.StartsWith(prefix, StringComparison.Ordinal) || !BlobName.IsValid(name) ? []
                    : entry is FileInfo file ? [(file, name)]
                    : FilesUnder(new DirectoryInfo(PathOf(name)), prefix);
            });

    private Task<bool> WriteAsync(
        string name,
        Func<FileStream, Task> fill,
        WriteCondition condition,
        CancellationToken cancellationToken
    ) => Attempt("write", name, async () =>
        {
            var path = PathOf(name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            var temporary = Path.Combine(Directory.CreateDirectory(TemporaryFolder).FullName, Guid.NewGuid().ToString("n"));
            try
            {
                using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, Shared, bufferSize: 0))
                {
                    await fill(file).ConfigureAwait(false);

                    // The file system's own clock may not tick between two writes, which must differ in their versions.
                    File.SetLastWriteTimeUtc(file.SafeFileHandle, TimeProvider.System.GetUtcNow().UtcDateTime);

                    // Scratch blobs are of no use after a crash.
                    file.Flush(flushToDisk: !name.StartsWith(Layout.Exchange, StringComparison.Ordinal));
                }

                // A rename cannot be made conditional, so the check and the rename share a lock.
                using var held = await LockAsync(cancellationToken).ConfigureAwait(false);
                if (
                    (condition.MustBeAbsent && File.Exists(path))
                    || (condition.MustMatch is { } eTag && (await ReadAsync(name, cancellationToken).ConfigureAwait(false))?.ETag != eTag)
                )
                {
                    return false;
                }

                File.Move(temporary, path, overwrite: true);
                return true;
            }
            finally
            {
                File.Delete(temporary);
            }
        });

    /// <summary>The operating system frees this lock when its holder dies.</summary>
    private async Task<SafeFileHandle> LockAsync(CancellationToken cancellationToken)
    {
        var started = TimeProvider.System.GetTimestamp();
        var path = Path.Combine(Location, ".lock");
        while (true)
        {
            try
            {
                return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path) && TimeProvider.System.GetElapsedTime(started) < LockPatience)
            {
                await Task.Delay(1, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private async Task<T> Attempt<T>(string verb, string name, Func<Task<T>> action)
    {
        try
        {
            return await action().ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StoreException(
                $"Could not {verb} '{name}' in the store {Location}: {error.Message.TrimEnd('.')}. "
                    + "Check the folder's free space and permissions, then repeat the command. Finished work is kept.",
                error
            );
        }
    }
}
