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

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Shows what would be removed, and changes nothing." };

    public PruneCommand()
        : base(
            "prune",
            "Removes old runs, and the blobs that no remaining run needs. "
                + "Unfinished runs, each schedule's newest result and the inbox stay.",
            "prune --keep-last 30 --dry-run",
            "prune --older-than 90d"
        )
    {
        Add(_keepLast);
        Add(_olderThan);
        Add(_dryRun);
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var waits = 0;
        var options = new PruneOptions
        {
            KeepLast = parsed.GetValue(_keepLast),
            OlderThan = parsed.GetValue(_olderThan) is { } age ? AgeOf(age) : null,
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

    private static TimeSpan AgeOf(string text)
    {
        if (DateTimeOffset.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date))
        {
            var age = TimeProvider.System.GetUtcNow() - date;
            return age >= TimeSpan.Zero
                ? age
                : throw new BadInputException($"--older-than {text} is in the future. Give a date that has begun.");
        }

        // No m, which some would read as minutes and others as months.
        var unit = text.TrimStart("0123456789".ToCharArray());
        long seconds = unit switch
        {
            "s" => 1,
            "min" => 60,
            "h" => 3600,
            "d" => 86_400,
            "w" => 604_800,
            _ => 0,
        };
        return
            seconds > 0
            && int.TryParse(text[..^unit.Length], CultureInfo.InvariantCulture, out var count)
            && count * seconds < TimeSpan.MaxValue.TotalSeconds
            ? TimeSpan.FromSeconds(count * seconds)
            : throw new BadInputException(
                $"--older-than cannot be '{text}'. Give a whole number with s, min, h, d or w, such as 30d, or a date such as 2025-01-31."
            );
    }
}
