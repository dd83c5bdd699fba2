using System.CommandLine;
using GotEval.Cli.Commands;
using GotEval.Cli.Terminal;
using GotEval.Contracts;

namespace GotEval.Cli;

/// <summary>Runs a command line, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class Invocation
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        // Without response files, an id that starts with @ stays an id.
        var parsed = root.Parse(args.Length > 0 ? args : ["--help"], new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            Messages.Error(UsageError.Of(parsed));
            return ExitCode.BadInput;
        }

        using var interrupt = new Interrupt();
        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                interrupt.Token
            );
        }
        catch (BadInputException error)
        {
            Messages.Error(error.Message);
            return ExitCode.BadInput;
        }
        catch (Exception error)
        {
            Messages.Error(
                interrupt.Token.IsCancellationRequested ? "Interrupted. Finished work is kept: repeat the command to go on." : error.Message
            );
            if (Environment.GetEnvironmentVariable("GOTEVAL_DEBUG") is { Length: > 0 })
            {
                Console.Error.WriteLine(error);
            }

            return ExitCode.Failure;
        }
    }
}
