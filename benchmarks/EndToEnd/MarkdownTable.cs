using GotEval.Input.Periods;

namespace GotEval.EndToEnd;

/// <summary>Rows for standard output, in the form that the docs use.</summary>
internal sealed class MarkdownTable(params string[] columns)
{
    private readonly List<string[]> _rows = [columns, [.. columns.Select(_ => "---")]];

    public void Add(params string[] cells) => _rows.Add(cells);

    public void Print()
    {
        _rows.ForEach(cells => Console.WriteLine($"| {string.Join(" | ", cells)} |"));
        Console.WriteLine();
    }
}
