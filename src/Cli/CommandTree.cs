using System.CommandLine;
using GotEval.Cli.Commands;
using GotEval.Cli.Commands.InboxFiles;
using GotEval.Cli.Commands.Scheduling;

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
            new ScorecardCommand(),
            new CorrectCommand(),
            new ForgetCommand(),
            new RecoverCommand(),
            new ReportCommand(),
            new PlanCommand(),
            new BlendCommand(),
            new RunsCommand(),
            new ExportCommand(),
            new StatusCommand(),
            new WaitCommand(),
            new CancelCommand(),
            new DiffCommand(),
            new Command("schedule", "Scores files of the store's inbox at set times, while `goteval serve` runs.")
            {
                new ScheduleAddCommand(),
                new ScheduleListCommand(),
                new ScheduleRunCommand(),
                new ScheduleRemoveCommand(),
            },
            new Command("inbox", "Manages the files that schedules and HTTP requests can name.")
            {
                new InboxPutCommand(),
                new InboxListCommand(),
                new InboxRemoveCommand(),
            },
            new PruneCommand(),
            new ServeCommand(),
        };
        ExampleHelp.AddTo(root);
        return root;
    }
}
