using System.CommandLine;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Scoring;

namespace GotEval.Cli.Options;

/// <summary>A limit on each period's weighted score.</summary>
internal sealed class FailAboveOption
{
    private const int MostShown = 5;

    private readonly NumberOption<double> _limit;

    public FailAboveOption(Command command, string effect = "Exits with 3")
    {
        _limit = new(
            "--fail-above",
            "KM",
            $"{effect} when a model's weighted score in any period is above this, in the unit of the costs."
        );
        command.Add(_limit);
    }

    /// <summary>Names the worst periods above the limit, and says whether there were any.</summary>
    public static bool Report(RunResults results, double? limit)
    {
        if (limit is not null && results.Periods.All(row => row.Headline is null))
        {
            Messages.Warning("No period has a score, so --fail-above had nothing to check.");
        }

        var above = Threshold.Crossings(results.Periods, limit).OrderByDescending(row => row.Headline).ToList();
        if (above.Count > 0)
        {
            var worst = above
                .Take(MostShown)
                .Select(row => $"{ClosingTables.NameOf(row.Series)} in {row.Period} ({ClosingTables.Distance(row.Headline)})");
            Messages.Error(
                $"The weighted score is above --fail-above {$"{limit} {results.Info.Unit}".TrimEnd()} for {string.Join("; ", worst)}"
                    + (above.Count > MostShown ? $"; and {above.Count - MostShown:N0} more." : ".")
            );
        }

        return above.Count > 0;
    }

    public double? Read(ParseResult parsed) => Threshold.Checked(parsed.GetValue(_limit));
}
