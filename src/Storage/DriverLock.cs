using GotEval.Contracts;
using GotEval.Storage.Blobs;
using Microsoft.Win32.SafeHandles;

namespace GotEval.Storage;

/// <summary>
/// A file in a folder store that a run's driver keeps locked. The system frees it when the process ends, so a run is seen to be
/// interrupted at once. It only informs: where there is none, the age of the run's heartbeat decides.
/// </summary>
internal sealed class DriverLock(string? path, SafeFileHandle? held) : IDisposable
{
    public static DriverLock Take(IBlobStore blobs, RunId run)
    {
        SafeFileHandle? file = null;
        try
        {
            if (PathOf(blobs, run) is { } path)
            {
                // Locked before it has its name, so that it is never seen free. Only Windows needs sharing for the rename.
                var fresh = Path.Combine(Directory.CreateDirectory(blobs.TemporaryFolder!).FullName, Guid.NewGuid().ToString("n"));
                file = File.OpenHandle(
                    fresh,
                    FileMode.CreateNew,
                    FileAccess.Write,
                    OperatingSystem.IsWindows() ? FileShare.Delete : FileShare.None
                );
                File.Move(fresh, path, overwrite: true);
                return new(path, file);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            file?.Dispose();
        }

        return new(null, null);
    }

    public static bool IsAbandoned(IBlobStore blobs, RunId run)
    {
        try
        {
            using var free =
                PathOf(blobs, run) is { } path && File.Exists(path)
                    ? File.OpenHandle(path, share: FileShare.Read | FileShare.Delete)
                    : null;
            return free is not null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>For a run that has ended. Disposing alone leaves the file, to show that the run was interrupted.</summary>
    public void Remove()
    {
        try
        {
            if (path is not null)
            {
                File.Delete(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Pruning removes it later.
        }
    }

    public void Dispose() => held?.Dispose();

    private static string? PathOf(IBlobStore blobs, RunId run) =>
        blobs.TemporaryFolder is { } folder ? Path.Combine(folder, run.ToString()) : null;
}
