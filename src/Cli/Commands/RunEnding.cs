using System.CommandLine;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Findings;
using GotEval.Scoring;
using GotEval.Scoring.Cautions;

namespace GotEval.Cli.Commands;

/// <summary>The part that all commands which see a run through have in common: progress, files, tables, warning and exit code.</summary>
internal static class RunEnding
{
    /// <param name="parsed">The command line.</param>
    /// <param name="client">The client that has the run.</param>
    /// <param name="run">The run, with the thresholds to hold it to.</param>
    /// <param name="output">How to sum the run up.</param>
    /// <param name="withFiles">Whether to write the result files.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    public static async Task<int> FinishAsync(
        ParseResult parsed,
        EvaluationClient client,
        RunInfo run,
        OutputArguments output,
        bool withFiles,
        CancellationToken cancellationToken
    )
    {
        var terms = run.Terms;
        Messages.Say($"Run {run.Id}: {run.Cells:N0} cells over {run.Locales:N0} locales");
        run = await ProgressDisplay.WaitAsync(client, run, cancellationToken);
        if (run.State != RunState.Completed)
        {
            Messages.Error(run.State == RunState.Cancelled ? $"Run {run.Id} was cancelled." : $"Run {run.Id} failed. {run.Error}");
            return ExitCode.Failure;
        }

        Messages.Say($"Solved {run.Solved:N0} cells and reused {run.Reused:N0}");
        var results = await client.OpenAsync(run.Id, cancellationToken);
        Threshold.CheckModels(terms, results.Stored.Manifest.Series);
        var review = output.StartReview(parsed, results, withFiles, cancellationToken);
        if (withFiles)
        {
            await output.WriteAsync(parsed, results, review, ClosingTables.Print, cancellationToken);
        }
        else
        {
            ClosingTables.Print(await review.Verdict);
        }

        Messages.Repairs(run.Repaired.Concat(results.Repaired));
        foreach (var note in run.Input.Notes)
        {
            Messages.Say($"note: {note}");
        }

        if (RunWarnings.Of(run).ToList() is { Count: > 0 } warnings)
        {
            Messages.Warning(string.Join("; ", warnings) + ".");
        }

        // The run's own warning on coverage gives way to that under the thresholds which were given just now.
        var (summary, cautions) = (results.Stored.Summary, (await review.Verdict).Cautions);
        Messages.Warnings([
            .. cautions
                .Where(one => one != Caution.OfUnforecast(summary, results.Info.Terms))
                .Append(Caution.OfUnforecast(summary, terms))
                .OfType<string>(),
        ]);
        if (run is { Scorecard: { } name, Alerts.Count: > 0 })
        {
            // A crossed threshold is told in full below.
            var night = (await client.Scorecards.OpenAsync(name, cancellationToken)).Nights.FirstOrDefault(night => night.Run == run.Id);
            ScorecardText.PrintAlerts((night?.Alerts ?? []).Where(alert => alert.Kind != AlertKind.AboveThreshold));
        }

        return ExitCodeOf(run, CrossingText.Print(results, terms));
    }

    public static int ExitCodeOf(RunInfo run, bool thresholdCrossed)
    {
        var (failed, unproved) = (
            run.Statuses.GetValueOrDefault(CellStatus.Failed),
            run.Statuses.GetValueOrDefault(CellStatus.NotConverged)
        );
        if (failed > 0)
        {
            Messages.Error("Some cells failed and are left out of the aggregates. The column 'reason' of the scores says why.");
        }

        if (unproved > 0)
        {
            Messages.Error(
                "Some cells did not converge and are left out of the aggregates. "
                    + "Raise --max-iterations, or use the default solver and limits."
            );
        }

        return failed + unproved > 0 ? ExitCode.Failure
            : thresholdCrossed ? ExitCode.ThresholdCrossed
            : ExitCode.Done;
    }
}
