using System.CommandLine;

namespace GotEval.Cli.Options;

internal sealed class BaselineOption : Option<string>
{
    public BaselineOption()
        : base("--baseline") =>
        (HelpName, Description) = ("MODEL", "The model that the report measures the others against. [default: the best]");
}
