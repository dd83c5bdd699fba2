using System.CommandLine;
using GotEval.Contracts;
using GotEval.Reports;

namespace GotEval.Cli.Options;

/// <summary>The folder that a command writes to.</summary>
internal sealed class FolderOption : Option<string>
{
    private const string Default = "results";

    public FolderOption()
        : base("--out") => (HelpName, Description) = ("DIR", $"The folder for the result files. [default: {Default}]");

    public OutputFolder Open(ParseResult parsed) =>
        parsed.GetValue(this) is "" ? throw new BadInputException("--out is empty. Name a folder.") : new(parsed.GetValue(this) ?? Default);
}
