using System.CommandLine;
using System.Diagnostics;
using GotEval.Solvers;
using MathNet.Numerics.Distributions;

namespace GotEval.Benchmarks;

/// <summary>Times the default solver's two paths on ever less thin cells, to show where it should change from one to the other.</summary>
internal sealed class ThinCommand : Command
{
    private const int Rounds = 3;

    /// <summary>A problem of the catalogue, the cells to draw from its forecasts, and the numbers of locales to give actuals.</summary>
    private static readonly (string Name, int Cells, int[] Hubs)[] Cases =
    [
        ("flu", 1000, [1, 2, 5, 8]),
        ("zip3-5", 60, [1, 2, 5, 10, 20, 37, 50]),
        ("counties", 6, [1, 5, 20, 86, 120]),
    ];

    private readonly Option<string> _data = new("--data")
    {
        Description = "The reference data's folder.",
        DefaultValueFactory = _ => Catalogue.DefaultFolder,
    };

    public ThinCommand()
        : base("thin", "Time the default solver's thin path against its general one, on one thread.")
    {
        Add(_data);
        SetAction(Run);
    }

    /// <summary>Sells units by the forecast until so many locales have some.</summary>
    private static Cell WithActualsIn(int locales, Cell cell, Random random)
    {
        var (sales, actual) = (new Categorical(cell.Forecast, random), new double[cell.Forecast.Length]);
        for (var reached = 0; reached < locales; )
        {
            reached += actual[sales.Sample()]++ == 0 ? 1 : 0;
        }

        return cell with
        {
            Actual = actual,
        };
    }

    /// <summary>Alternates rounds of the two paths, and keeps each one's fastest.</summary>
    private static (double Thin, double General) Microseconds(TransportProblem[] problems)
    {
        var (thin, general) = (new ThinSolver(new ResultArrays()), new MirrorDescentSolver(new ResultArrays()));
        var rounds = Enumerable
            .Range(0, Rounds)
            .Select(_ =>
                (
                    Thin: Time(problem => thin.TrySolve(problem, null, default)),
                    General: Time(problem => general.Solve(problem, null, default))
                )
            )
            .ToList();
        return (rounds.Min(round => round.Thin), rounds.Min(round => round.General));

        double Time(Func<TransportProblem, Solution?> solve)
        {
            var start = Stopwatch.GetTimestamp();
            return problems.All(problem => solve(problem) is { Status: SolveStatus.Optimal })
                ? Stopwatch.GetElapsedTime(start).TotalMicroseconds / problems.Length
                : throw new InvalidOperationException("A path did not prove every cell optimal.");
        }
    }

    private static void Print(Workload workload, int cells, int hubs)
    {
        var random = new Random(hubs);
        var drawn = random
            .GetItems(workload.Cells.Where(cell => cell.Forecast.Count(units => units > 0) * 2 > cell.Forecast.Length).ToArray(), cells)
            .Select(cell => WithActualsIn(hubs, cell, random))
            .ToList();
        TransportProblem[] problems = [.. drawn.Select(cell => workload.Problem(cell, TransportProblem.DefaultLambda))];
        var (thin, general) = Microseconds(problems);
        var swapped = Microseconds([
            .. drawn.Select(cell => workload.Problem(new Cell(cell.Actual, cell.Forecast), TransportProblem.DefaultLambda)),
        ]);
        Console.WriteLine(
            $"| {workload.Costs.Rows:n0} | {hubs} | {thin:n1} µs | {general / thin:f1}× | {swapped.General / swapped.Thin:f1}× | "
                + $"{problems.Count(ThinSolver.Suits) * 100 / cells}% |"
        );
    }

    private int Run(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(_data);
        if (!Directory.Exists(folder))
        {
            Console.Error.WriteLine("Name the reference data's folder with --data or GOTEVAL_REFERENCE_DATA.");
            return 2;
        }

        Console.WriteLine(
            "| Locales | With actuals | Thin path | General over thin | With a thin forecast instead | Takes the thin path |"
        );
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var (name, cells, counts) in Cases)
        {
            var workload = Catalogue.Load(name, folder)!;
            Array.ForEach(counts, hubs => Print(workload, cells, hubs));
        }

        return 0;
    }
}
