using GotEval.Input.Phrasing;
using Spectre.Console;

namespace GotEval.Cli.Terminal;

/// <summary>Prints a table for people on standard output. Cells are plain text, never markup.</summary>
internal static class TextTable
{
    public const int Gap = 2;

    private const int Unbounded = 10_000;

    /// <summary>The characters that fit on a line.</summary>
    public static int Width => !Console.IsOutputRedirected && Console.WindowWidth is > 0 and var width ? width : Unbounded;

    /// <param name="header">The columns' titles.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="labels">How many columns, from the left, are labels. The rest are figures, aligned right.</param>
    public static void Print(IReadOnlyList<string> header, IEnumerable<IEnumerable<string>> rows, int labels)
    {
        var table = new Table().Border(TableBorder.None);
        foreach (var (index, title) in header.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(UserText.Printable(title), new Style(decoration: Decoration.Bold)))
                {
                    Alignment = index < labels ? Justify.Left : Justify.Right,
                    Padding = new Padding(0, 0, Gap, 0),
                }
            );
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(UserText.Printable(cell))));
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false } });

        // Wrapping within a cell would cut a run's id in two, and nobody could copy it.
        console.Profile.Width = Unbounded;
        if (Console.IsOutputRedirected)
        {
            console.Profile.Capabilities.Ansi = false;
        }

        console.Write(table);
    }
}
