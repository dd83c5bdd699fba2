using System.CommandLine;

namespace GotEval.Benchmarks;

/// <summary>Reproduces the paper's experiments, each as a table and a picture.</summary>
internal sealed class PaperCommand : Command
{
    public PaperCommand()
        : base("paper", "Reproduce the paper's experiments as CSV and SVG files.")
    {
        var output = new Option<string>("--out")
        {
            Description = "The folder to write to.",
            DefaultValueFactory = _ => Path.Combine("docs", "images"),
        };
        var sample = new Option<string>("--sample")
        {
            Description = "The US-states sample's folder.",
            DefaultValueFactory = _ => Path.Combine("samples", "us-states"),
        };
        string[] names = ["plans", "lambda", "time", "states"];
        var only = new Option<string[]>("--only")
        {
            Description = "The experiments to run.",
            DefaultValueFactory = _ => names,
            AllowMultipleArgumentsPerToken = true,
        };
        Add(output);
        Add(sample);
        Add(only.AcceptOnlyFromAmong(names));
        SetAction(parsed =>
        {
            if (!Directory.Exists(parsed.GetValue(sample)))
            {
                Console.Error.WriteLine(
                    "The US-states sample was not found. Run from the repository's root, or name its folder with --sample."
                );
                return 2;
            }

            foreach (var name in parsed.GetRequiredValue(only))
            {
                Action<Figure> run = name switch
                {
                    "plans" => GaussianPlans.Run,
                    "lambda" => DifferenceByLambda.Run,
                    "time" => TimeBySize.Run,
                    _ => figure => StatesPlan.Run(figure, parsed.GetRequiredValue(sample)),
                };
                run(new Figure(parsed.GetRequiredValue(output), name));
            }

            return 0;
        });
    }
}
