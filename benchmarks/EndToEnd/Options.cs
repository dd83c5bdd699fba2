using GotEval.Input.Periods;

namespace GotEval.EndToEnd;

/// <summary>Which benchmarks to run, how often and how large.</summary>
internal sealed record Options(IReadOnlyList<string> Names, int Rounds, double Scale)
{
    /// <summary>Where the nights' files outlive the run, if anywhere.</summary>
    public string? DataFolder { get; } =
        Environment.GetEnvironmentVariable("GOTEVAL_BENCHMARK_DATA") is { Length: > 0 } folder ? Path.GetFullPath(folder) : null;

    /// <returns>Null unless every option has a positive value.</returns>
    public static Options? Parse(string[] arguments)
    {
        var (names, rounds, scale) = (new List<string>(), 3, 1.0);
        for (var rest = new Queue<string>(arguments); rest.TryDequeue(out var word); )
        {
            switch (word)
            {
                case "--rounds":
                    rounds = rest.TryDequeue(out var count) && int.TryParse(count, out var whole) ? whole : 0;
                    break;
                case "--scale":
                    scale = rest.TryDequeue(out var factor) && double.TryParse(factor, out var number) ? number : 0;
                    break;
                default:
                    names.Add(word);
                    break;
            }
        }

        return rounds > 0 && scale > 0 && double.IsFinite(scale) ? new(names, rounds, scale) : null;
    }

    public int Scaled(int cells) => Math.Max(1, checked((int)Math.Round(cells * Scale)));
}
