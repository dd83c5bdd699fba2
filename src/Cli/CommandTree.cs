using System.CommandLine;

namespace GotEval.Cli;

/// <summary>The tool's commands, in the order of its help.</summary>
internal static class CommandTree
{
    public static RootCommand Create()
    {
        var root = new RootCommand("Scores demand forecasts by how far they put demand from where it really was.")
        {
            new DemoCommand(),
            new ScoreCommand(),
            new ValidateCommand(),
            new ReevaluateCommand(),
            new PlanCommand(),
            new RunsCommand(),
            new ExportCommand(),
            new StatusCommand(),
            new WaitCommand(),
            new CancelCommand(),
            new ServeCommand(),
        };
        ExampleHelp.AddTo(root);
        return root;
    }
}
