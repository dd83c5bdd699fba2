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

    [Fact]
    public void A_long_help_has_each_option_once_in_groups_with_the_files_first()
    {
        var commands = Leaves(CommandTree.Create())
            .Where(GroupedHelp.Suits)
            .ToDictionary(
                command => command.Name,
                command =>
                {
                    var help = new StringWriter();
                    GroupedHelp.Write(command, help);
                    return (command.Options, Lines: help.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries));
                }
            );

        Assert.Equal(["Description:", "Usage:", "Files:", "Results:"], commands["score"].Lines.Where(line => line[0] != ' ').Take(4));
        Assert.All(commands.Values, help =>
        {
            var listed = help
                .Lines.Where(line => line.StartsWith("  --", StringComparison.Ordinal))
                .Select(line => line.Trim().Split(' ')[0]);
            Assert.Equal(help.Options.Where(option => !option.Hidden).Select(option => option.Name).Order(), listed.Order());
            Assert.All(help.Lines, line => Assert.InRange(line.Length, 1, 121));
        });
    }

    private static IEnumerable<ToolCommand> Leaves(Command command) =>
        command.Subcommands.Count == 0 ? [Assert.IsType<ToolCommand>(command, exactMatch: false)] : command.Subcommands.SelectMany(Leaves);
}
