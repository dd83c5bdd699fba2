using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using GotEval.Cli.Commands;

namespace GotEval.Cli;

/// <summary>The help, followed by examples: a command's own, or the first of each command under it.</summary>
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
        var (command, output) = (parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        if (GroupedHelp.Suits(command))
        {
            GroupedHelp.Write(command, output);
        }
        else
        {
            standard.Invoke(parseResult);
        }

        output.WriteLine("Examples:");
        foreach (var example in ExamplesOf(command))
        {
            output.WriteLine($"  goteval {example}");
        }

        return ExitCode.Done;
    }

    private static IEnumerable<string> ExamplesOf(Command command) =>
        command is ToolCommand tool ? tool.Examples : command.Subcommands.SelectMany(child => ExamplesOf(child).Take(1));
}
