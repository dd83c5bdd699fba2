using GotEval.Contracts;
using Spectre.Console;

namespace GotEval.Cli;

/// <summary>Prints a table for people on standard output. Cells are plain text, never markup.</summary>
internal static class TextTable
{
    /// <param name="header">The columns' titles.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="labels">How many columns, from the left, are labels. The rest are figures, aligned right.</param>
    public static void Print(IReadOnlyList<string> header, IEnumerable<IEnumerable<string>> rows, int labels)
    {
        var table = new Table().Border(TableBorder.None);
        foreach (var (index, title) in header.Index())
        {
            table.AddColumn(new TableColumn(new Text(UserText.Printable(title), new Style(decoration: Decoration.Bold)))
            {
                Alignment = index < labels ? Justify.Left : Justify.Right,
                Padding = new Padding(0, 0, 2, 0),
            });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(UserText.Printable(cell))));
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false } });
        if (Console.IsOutputRedirected)
        {
            // A log has no width to wrap to.
            console.Profile.Width = 1000;
            console.Profile.Capabilities.Ansi = false;
        }

        console.Write(table);
    }
}
