using GotEval.Contracts;
using GotEval.Reports.Tables;

namespace GotEval.Reports;

/// <summary>Writes files beside their final names and swaps them in together, so a failure leaves the earlier files whole.</summary>
internal sealed class OutputFolder(string path) : IDisposable
{
    private readonly List<(string Temporary, string Final)> _staged = [];

    public string Path { get; } = System.IO.Path.GetFullPath(path);

    public static string FileName(string table, TableFormat format) => $"{table}.{format.ToString().ToLowerInvariant()}";

    /// <summary>Refuses an unusable folder before any work is spent, without making it.</summary>
    public void Check()
    {
        var existing = Path;
        while (!System.IO.Path.Exists(existing) && System.IO.Path.GetDirectoryName(existing) is { } parent)
        {
            existing = parent;
        }

        try
        {
            File.Create(System.IO.Path.Combine(existing, $".{Guid.NewGuid():n}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"Cannot write results to {Path}: {existing} is {(File.Exists(existing) ? "a file" : "not writable")}. "
                    + "Give --out a folder that you can write to.",
                error
            );
        }
    }

    public void Stage(string name, Action<Stream> write)
    {
        Directory.CreateDirectory(Path);
        var temporary = System.IO.Path.Combine(Path, $".{name}.{Guid.NewGuid():n}.tmp");
        lock (_staged)
        {
            _staged.Add((temporary, System.IO.Path.Combine(Path, name)));
        }

        using var file = File.Create(temporary);
        write(file);
    }

    /// <summary>Stages a table under its format's extension.</summary>
    public void Stage<TRow>(string name, Table<TRow> table, TableFormat format) => Stage(FileName(name, format), file =>
        {
            switch (format)
            {
                case TableFormat.Parquet:
                    ParquetOutput.Write(table, file);
                    break;
                case TableFormat.Json:
                    JsonOutput.Write(table, file);
                    break;
                default:
                    CsvOutput.Write(table, file);
                    break;
            }
        });

    public void Commit()
    {
        foreach (var (temporary, final) in _staged)
        {
            File.Move(temporary, final, overwrite: true);
        }

        _staged.Clear();
    }

    public void Dispose() => _staged.ForEach(file => File.Delete(file.Temporary));
}
