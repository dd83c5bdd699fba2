using System.CommandLine;

namespace GotEval.Benchmarks;

/// <summary>Runs the default solver and POT on the same problems, and prints each one's time and error as a Markdown table.</summary>
internal sealed class CompareCommand : Command
{
    private const double CloseEnough = 1e-4;
    private const double EmdTarget = 4,
        GotTarget = 50;

    private static readonly string[] PeerNames = ["emd", "cg", "smooth-dual", "smooth-semi-dual"];

    private readonly Option<string[]> _problems = Choice("--problem", "The problems to run.", Catalogue.Names);
    private readonly Option<string[]> _peers = Choice("--peer", "POT's methods to run.", PeerNames);
    private readonly Option<double[]> _lambdas = new("--lambda")
    {
        Description = "The values of λ.",
        DefaultValueFactory = _ => [50, 1],
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<double> _cap = new("--cap")
    {
        Description = "The seconds that a peer may spend on a problem.",
        DefaultValueFactory = _ => 4,
    };
    private readonly Option<string> _data = new("--data")
    {
        Description = "The reference data's folder.",
        DefaultValueFactory = _ => Catalogue.DefaultFolder,
    };
    private readonly Option<string> _python = new("--python")
    {
        Description = "A Python that has POT.",
        DefaultValueFactory = _ => "/usr/bin/python3",
    };

    public CompareCommand()
        : base("compare", "Time the default solver against POT, on one thread.")
    {
        foreach (var option in new Option[] { _problems, _lambdas, _peers, _cap, _data, _python })
        {
            Add(option);
        }

        SetAction(Run);
    }

    private static Option<string[]> Choice(string name, string description, string[] choices) =>
        new Option<string[]>(name)
        {
            Description = description,
            DefaultValueFactory = _ => choices,
            AllowMultipleArgumentsPerToken = true,
        }.AcceptOnlyFromAmong(choices);

    private static string Time(double seconds) =>
        seconds switch
        {
            < 1e-3 => $"{seconds * 1e6:f0} µs",
            < 1 => $"{seconds * 1e3:f1} ms",
            _ => $"{seconds:f1} s",
        };

    private static string Row(Standing standing, int cells) =>
        standing.Cells == 0
            ? $"{standing.Method} | hit the cap | > {Time(standing.Seconds)} | | > {standing.Ratio:f0}"
            : $"{standing.Method} | {standing.Cells}{(standing.Cells < cells ? $" of {cells}, then the cap" : "")} | "
                + $"{Time(standing.Seconds)} | {standing.Error:0e+0} | {standing.Ratio:f1}";

    /// <summary>A rival that hit the cap might have got close enough after it, so it counts, as a lower bound.</summary>
    private static string Verdict(IEnumerable<Standing> rivals, double target) =>
        rivals.MinBy(rival => rival.Ratio) switch
        {
            null => "no rival",
            { Cells: 0 } capped => $"> {capped.Ratio:f0} (cap){(capped.Ratio < target ? ", undecided" : "")}",
            var best => $"{best.Ratio:f1} ({best.Method}){(best.Ratio < target ? ", missed" : "")}",
        };

    private int Run(ParseResult parsed)
    {
        if (!parsed.GetRequiredValue(_lambdas).Append(parsed.GetValue(_cap)).All(value => value > 0 && double.IsFinite(value)))
        {
            Console.Error.WriteLine("--lambda and --cap must be numbers above zero.");
            return 2;
        }

        using var peer = PotPeer.TryStart(parsed.GetRequiredValue(_python));
        if (peer is null)
        {
            Console.Error.WriteLine("POT is needed. Run 'sudo apt-get install python3-pot', or name a Python that has it with --python.");
            return 2;
        }

        Console.WriteLine($"POT {peer.Version}, .NET {Environment.Version}, one thread.\n");
        Console.WriteLine("| Problem | λ | Method | Cells | Time a cell | Worst error | Time over ours |\n|---|---|---|---|---|---|---|");
        var verdicts = parsed.GetRequiredValue(_problems).SelectMany(name => Compare(name, peer, parsed)).ToList();
        if (verdicts.Count > 0)
        {
            Console.WriteLine(
                $"\n| Problem at λ = 50 | Ours | ot.emd over ours (target {EmdTarget}) | Fastest GOT method within 1e-4, "
                    + $"over ours (target {GotTarget}) |\n|---|---|---|---|"
            );
            verdicts.ForEach(Console.WriteLine);
        }

        return 0;
    }

    /// <summary>Prints one problem's rows, and yields its line of the closing table.</summary>
    private IEnumerable<string> Compare(string name, PotPeer peer, ParseResult parsed)
    {
        if (Catalogue.Load(name, parsed.GetRequiredValue(_data)) is not { } loaded)
        {
            yield return $"| {name} | left out: name the reference data's folder with --data or GOTEVAL_REFERENCE_DATA | | |";
            yield break;
        }

        // A capped peer sees only the first cells, so they must be a fair sample.
        var random = new Random(1);
        var workload = loaded with { Cells = [.. loaded.Cells.OrderBy(_ => random.Next())] };
        peer.Load(workload);
        foreach (var lambda in parsed.GetRequiredValue(_lambdas))
        {
            var contest = new Contest(workload, lambda);
            var standings = parsed.GetRequiredValue(_peers).SelectMany(method => Attempts(contest, method)).ToList();
            foreach (var standing in standings.Prepend(contest.Ours))
            {
                Console.WriteLine($"| {name} | {lambda} | {Row(standing, workload.Cells.Count)} |");
            }

            if (lambda == 50)
            {
                var linear = standings.Where(standing => standing.Method == "emd");
                var gini = standings.Except(linear).Where(standing => standing.Cells == 0 || standing.Error <= CloseEnough);
                yield return $"| {name} | {Time(contest.Ours.Seconds)} | {Verdict(linear, EmdTarget)} | {Verdict(gini, GotTarget)} |";
            }
        }

        // A method that is too far off with its defaults gets a second attempt with tight limits, where there is a target.
        IEnumerable<Standing> Attempts(Contest contest, string method)
        {
            var standing = contest.Against(peer, method, parsed.GetValue(_cap));
            return standing.Error > CloseEnough && method != "emd" && contest.Lambda == 50
                ? [standing, contest.Against(peer, $"{method} tight", parsed.GetValue(_cap))]
                : [standing];
        }
    }
}
