using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using GotEval.Cli.Commands;

namespace GotEval.Cli;

/// <summary>The standard help, followed by examples: a command's own, or the first of each command under it.</summary>
internal sealed class ExampleHelp(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new ExampleHelp((HelpAction)help.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = standard.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in ExamplesOf(parseResult.CommandResult.Command))
        {
            output.WriteLine($"  goteval {example}");
        }

        return exitCode;
    }

    private static IEnumerable<string> ExamplesOf(Command command) =>
        command is ToolCommand tool ? tool.Examples : command.Subcommands.SelectMany(child => ExamplesOf(child).Take(1));
}
