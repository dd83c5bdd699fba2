using System.CommandLine;
using System.Text.Json;
using GotEval.Cli.Options;
using GotEval.Cli.Terminal;
using GotEval.Client;
using GotEval.Contracts;
using GotEval.Reports.Tables;
using GotEval.Storage.Formats;

namespace GotEval.Cli.Commands;

internal sealed class DiffCommand : ClientCommand
{
    private readonly RunArgument _before;
    private readonly RunArgument _after;
    private readonly Option<string> _by = new("--by")
    {
        Description = "Compares cells, or the aggregates of periods or of models. [default: cell]",
    };

    public DiffCommand()
        : base(
            "diff",
            "Prints what moved from one run to another as CSV. Cells come with the largest move first.",
            "diff 20250112-020001-0a1b2c3d latest",
            "diff 20250112-020001-0a1b2c3d latest --by period"
        )
    {
        _before = new RunArgument(this, needsResults: true, "BEFORE");
        _after = new RunArgument(this, needsResults: true, "AFTER");
        Add(_by.AcceptOnlyFromAmong("cell", "period", "model"));
    }

    protected override async Task<int> RunAsync(ParseResult parsed, EvaluationClient client, CancellationToken cancellationToken)
    {
        var (before, after) = (
            await _before.OpenAsync(parsed, client, cancellationToken),
            await _after.OpenAsync(parsed, client, cancellationToken)
        );
        var diff = new RunDiff(before, after);
        using var output = Console.OpenStandardOutput();
        if (parsed.GetValue(_by) is { } by and not "cell")
        {
            var rows = by == "period" ? diff.Periods : diff.Models;
            CsvOutput.Write(DiffTables.Aggregates(before.Info, after.Info, rows, byPeriod: by == "period"), output);
            SumUp("Rows", rows, before, after);
        }
        else
        {
            var cells = await diff.ReadCellsAsync(cancellationToken).ToListAsync(cancellationToken);
            CsvOutput.Write(DiffTables.Cells(before.Info, after.Info, cells.OrderByDescending(MoveOf)), output);
            SumUp("Cells", cells, before, after);
        }

        Messages.Repairs(before.Repaired.Concat(after.Repaired));
        return ExitCode.Done;
    }

    /// <summary>Null, which sorts last, where either side has no score.</summary>
    private static double? MoveOf(Change<CellScore> cell) =>
        ((cell.After?.Got - cell.Before?.Got) ?? (cell.After?.Emd - cell.Before?.Emd)) is { } move ? Math.Abs(move) : null;

    private static void SumUp<T>(string rows, IReadOnlyList<Change<T>> changes, RunResults before, RunResults after)
        where T : class
    {
        var counts = changes.CountBy(change => change.Kind).Select(kind => $"{kind.Value:N0} {kind.Key}");
        var span = $"from run {before.Info.Id} to run {after.Info.Id}";
        Messages.Say(changes.Count == 0 ? $"Nothing moved {span}." : $"{rows} {span}: {string.Join(", ", counts)}.");
        var (old, @new) = (
            JsonSerializer.SerializeToElement(before.Info.Settings, Json.Options),
            JsonSerializer.SerializeToElement(after.Info.Settings, Json.Options)
        );
        foreach (
            var setting in old.EnumerateObject().Where(setting => !JsonElement.DeepEquals(setting.Value, @new.GetProperty(setting.Name)))
        )
        {
            Messages.Say(
                $"note: The setting {setting.Name} went from {setting.Value.GetRawText()} to {@new.GetProperty(setting.Name).GetRawText()}."
            );
        }

        if (before.Stored.Manifest.Costs != after.Stored.Manifest.Costs)
        {
            Messages.Say(
                before.Info.Unit == after.Info.Unit
                    ? "note: The runs have different locales or costs."
                    : $"note: The scores are in different units, '{before.Info.Unit}' and '{after.Info.Unit}'."
            );
        }
    }
}
