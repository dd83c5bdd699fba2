using System.CommandLine;
using GotEval.Cli.Terminal;
using GotEval.Contracts;
using GotEval.Reports;

namespace GotEval.Cli.Options;

/// <summary>Where an option with an optional file name sends its output.</summary>
/// <param name="Path">Null for standard output.</param>
internal sealed record Destination(string? Path)
{
    /// <returns>Null when the option is not given.</returns>
    /// <exception cref="BadInputException">It names a user's own file.</exception>
    public static Destination? Of(ParseResult parsed, Option<string> option) =>
        parsed.GetResult(option) is null ? null
        : parsed.GetValue(option) is not ({ Length: > 0 } path and not "-") ? new Destination(Path: null)
        : OwnFiles.MayHoldPlan(path) ? new Destination(System.IO.Path.GetFullPath(path))
        : throw new BadInputException($"{path} is not from GotEval, so it was left alone. Give {option.Name} another file.");

    public void Write(byte[] content)
    {
        if (Path is null)
        {
            using var output = Console.OpenStandardOutput();
            output.Write(content);
            return;
        }

        try
        {
            File.WriteAllBytes(Path, content);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Cannot write {Path}: {error.Message} Name a file in a folder that you can write to.", error);
        }

        Messages.Say($"Wrote {Path}");
    }
}
