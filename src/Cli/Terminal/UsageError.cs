using System.CommandLine;
using System.CommandLine.Parsing;

namespace GotEval.Cli.Terminal;

/// <summary>Says in one line what is wrong with a command line that does not parse.</summary>
internal static class UsageError
{
    public static string Of(ParseResult parsed) => $"{ProblemOf(parsed)} See `{PathOf(parsed.CommandResult)} --help`.";

    public static string Unknown(string word) =>
        $"'{word}' is not a command or option here.{(File.Exists(word) ? " A file needs its option before it, such as --forecasts." : "")}";

    private static string ProblemOf(ParseResult parsed)
    {
        var command = parsed.CommandResult;
        if (parsed.UnmatchedTokens is [var unmatched, ..])
        {
            // A misspelt option passes for an argument, and leaves its value unmatched.
            var arguments = command.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value);
            return Unknown(arguments.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) ?? unmatched);
        }

        if (parsed.Errors[0].SymbolResult is not ArgumentResult { Parent: CommandResult, Tokens: [], Argument: var missing })
        {
            return parsed.Errors[0].Message;
        }

        return
            command
                .Children.OfType<OptionResult>()
                .LastOrDefault(option => option.Option.AllowMultipleArgumentsPerToken && option.Tokens.Count > 1)
                is { } table
            ? $"{missing.Name} is missing: {table.Option.Name} takes several paths, and took '{table.Tokens[^1].Value}' for one. "
                + $"Put {missing.Name} before the options."
            : $"{missing.Name} is missing. {missing.Description}";
    }

    private static string PathOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{PathOf(parent)} {command.Command.Name}" : "goteval";
}
