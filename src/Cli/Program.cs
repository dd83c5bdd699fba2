using System.CommandLine;
using GotEval.Cli;

var root = new RootCommand("Scores demand forecasts by how far they put demand from where it really was.")
{
    new ScoreCommand(),
    new ReevaluateCommand(),
    new PlanCommand(),
    new RunsCommand(),
    new ExportCommand(),
    new StatusCommand(),
    new WaitCommand(),
    new CancelCommand(),
};
ExampleHelp.AddTo(root);
return await Invocation.RunAsync(root, args);
