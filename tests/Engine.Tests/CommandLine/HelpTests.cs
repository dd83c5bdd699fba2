using System.CommandLine;
using GotEval.Cli;
using GotEval.Cli.Commands;

namespace GotEval.Engine.Tests;

public sealed class HelpTests
{
    [Fact]
    public void Every_command_has_examples_that_parse_to_it()
    {
        var root = CommandTree.Create();

        Assert.All(Leaves(root), command =>
        {
            Assert.NotEmpty(command.Examples);
            Assert.All(command.Examples, example =>
            {
                var parsed = root.Parse(example);
                Assert.Empty(parsed.Errors);
                Assert.Same(command, parsed.CommandResult.Command);
            });
        });
    }

    [Fact]
    public async Task Help_shows_the_examples()
    {
        using var files = new ScratchFolder();

        var help = await new Tool(files.Root).SucceedAsync("score", "--help");

        Assert.Matches(@"(?s)--forecasts.*Examples:\s+goteval score --", help.Output);
    }

    private static IEnumerable<ToolCommand> Leaves(Command command) =>
        command.Subcommands.Count == 0 ? [Assert.IsType<ToolCommand>(command, exactMatch: false)] : command.Subcommands.SelectMany(Leaves);
}
