using System.CommandLine;
using System.Globalization;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Input.Phrasing;
using GotEval.Storage.Formats;

namespace GotEval.Cli.Commands;

internal sealed class PruneCommand : ClientCommand
{
    private readonly NumberOption<int> _keepLast = new(
        "--keep-last",
        "N",
        "Keeps the newest N completed runs, and all that came after the oldest of them."
    );
    private readonly Option<string> _olderThan = new("--older-than")
    {
        HelpName = "AGE",
        Description =
            "Removes runs submitted longer ago than an age such as 30d, 12h or 8w, or before a date in UTC. "
            + "With --keep-last, a run goes only if both say so.",
    };

    private readonly Option<string> _scoresOlderThan = new("--scores-older-than")
    {
        HelpName = "AGE",
        Description =
            "Removes from all scorecards the periods that ended longer ago than an age, or before a date. Without it, scores stay.",
    };

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Shows what would be removed, and changes nothing." };

    public PruneCommand()
        : base(
            "prune",
            "Removes old runs, and the blobs that no remaining run needs. "
                + "Unfinished runs, each scorecard's scores and its run for the latest date, and the inbox stay.",
            "prune --keep-last 30 --dry-run",
            "prune --older-than 90d --scores-older-than 730d"
        )
    {
        Add(_keepLast);
        Add(_olderThan);
        Add(_scoresOlderThan);
        Add(_dryRun);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var waits = 0;
        var options = new PruneOptions
        {
            KeepLast = parsed.GetValue(_keepLast),
            OlderThan = AgeOf(parsed, _olderThan),
            ScoresOlderThan = AgeOf(parsed, _scoresOlderThan),
            DryRun = parsed.GetValue(_dryRun),
            Waiting = () =>
            {
                if (waits++ == 0)
                {
                    Messages.Say("Waiting for a submission to end. One that was killed is given up after 30 s.");
                }
            },
        };
        var result = await client.PruneAsync(options, cancellationToken);
        var (remove, keep) = options.DryRun ? ("Would remove", "would stay") : ("Removed", "kept");
        foreach (var run in result.Removed)
        {
            Console.WriteLine($"{remove} run {run.Id} ({Json.NameOf(run.State)}, {run.Cells:N0} cells)");
        }

        foreach (var (name, periods) in result.Periods)
        {
            Console.WriteLine(
                UserText.Printable(
                    $"{remove} {Wording.Count(periods.Count, "period")} of scorecard {name}, from {periods[0]} to {periods[^1]}"
                )
            );
        }

        Console.WriteLine(
            $"{remove} {Wording.Count(result.Removed.Count, "run")} and {Wording.Count(result.Blobs, "blob")} "
                + $"({ByteCount.Of(result.Bytes)}); {Wording.Count(result.Kept.Count, "run")} {keep}."
        );
        foreach (var run in result.Kept.Where(run => run.State == RunState.Interrupted))
        {
            Messages.Say(
                $"note: Run {run.Id} is interrupted, and stays so that it can resume. `goteval cancel {run.Id}` lets it be pruned."
            );
        }

        return ExitCode.Done;
    }

    private static TimeSpan? AgeOf(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        if (DateTimeOffset.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date))
        {
            var age = TimeProvider.System.GetUtcNow() - date;
            return age >= TimeSpan.Zero
                ? age
                : throw new BadInputException($"{option.Name} {text} is in the future. Give a date that has begun.");
        }

        return Duration.TryRead(text)
            ?? throw new BadInputException(
                $"{option.Name} cannot be '{text}'. Give a whole number with s, min, h, d or w, such as 30d, or a date such as 2025-01-31."
            );
    }
}
