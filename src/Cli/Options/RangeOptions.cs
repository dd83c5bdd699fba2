using System.CommandLine;

namespace GotEval.Cli.Options;

/// <summary>The ends of a range of a scorecard's periods.</summary>
internal static class RangeOptions
{
    public static Option<string> From() => new("--from") { HelpName = "PERIOD", Description = "The first period. [default: the earliest]" };

    public static Option<string> To() =>
        new("--to") { HelpName = "PERIOD", Description = "The last period. 2025-03 stands for all of March." };
}
