using System.Runtime.CompilerServices;
using GotEval.Input.Fields;

namespace GotEval.Input.Tables;

/// <summary>The first rows of a sheet or a text file, in which the header may stand below titles and notes.</summary>
internal sealed class TablePreview
{
    public const int MostRows = 100;

    private readonly IReadOnlyList<string[]> _rows;

    public TablePreview(IReadOnlyList<string[]> rows, ColumnNames names)
    {
        _rows = rows;
        var widths = rows.Select(row => IsRemark(row) ? 0 : row.Count(field => field.Length > 0)).ToArray();
        var known = rows.Select((row, i) => widths[i] < 2 ? 0 : row.Count(names.IsKnown)).ToArray();
        var best = Enumerable.Range(0, rows.Count).OrderByDescending(i => known[i]).ThenByDescending(i => widths[i]).FirstOrDefault(-1);

        // Failing two known names, the header is the first row about as full as the fullest. A matrix leaves its corner empty.
        var enough = Math.Max(2, widths.DefaultIfEmpty().Max() - 1);
        HeaderIndex =
            best >= 0 && known[best] >= 2 ? best
            : Array.FindIndex(widths, width => width >= enough) is var full and >= 0 ? full
            : Array.FindIndex(widths, width => width > 0);
        if (HeaderIndex < 0)
        {
            return;
        }

        var width = rows[HeaderIndex].Length;
        KnownNames = known[HeaderIndex];
        RowsLikeHeader = width < 2 ? 0 : Body.Count(row => row.Length == width) + 1;

        // A separator at the end of each line makes no column.
        var firstRow = Body.FirstOrDefault(row => !IsRemark(row)) ?? [];
        while (rows[HeaderIndex][width - 1].Length == 0 && (width > firstRow.Length || firstRow[width - 1].Length == 0))
        {
            width--;
        }

        Header = rows[HeaderIndex][..width];
        RowsBeforeData = HeaderIndex + (IsUnits(Body.FirstOrDefault() ?? []) ? 2 : 1);
    }

    /// <summary>The header's place among the rows, or -1 when they hold nothing.</summary>
    public int HeaderIndex { get; }

    /// <summary>The rows up to the header, and a row of units below it.</summary>
    public int RowsBeforeData { get; }

    public string[] Header { get; } = [];

    /// <summary>How many of the header's names are usual ones.</summary>
    public int KnownNames { get; }

    /// <summary>How many rows have as many fields as the header.</summary>
    public int RowsLikeHeader { get; }

    private IEnumerable<string[]> Body => _rows.Skip(HeaderIndex + 1);

    /// <summary>Whether a row's first field marks it as a comment or a code fence, provided that it has no other.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool StartsRemark(ReadOnlySpan<char> first) => first is ['#', ..] or ['`', '`', '`', ..] or ['/', '/', ..];

    public ColumnContent ContentOf(int column) =>
        Body.Where(row => column < row.Length).Select(row => FieldText.ContentOf(row[column])).DefaultIfEmpty().Max();

    /// <summary>Notes the rows that are skipped before the data, given the line of each.</summary>
    public void NoteSkipped(FileReading file, Func<int, long> lineOf)
    {
        for (var i = 0; i < RowsBeforeData; i++)
        {
            if (i != HeaderIndex && _rows[i].Any(field => field.Length > 0))
            {
                file.Skip(lineOf(i), i < HeaderIndex ? "above the header" : "of units");
            }
        }
    }

    /// <summary>A row of units has words under the columns of numbers, and nothing under the keys.</summary>
    private bool IsUnits(string[] row) =>
        row.Any(field => field.Length > 0)
        && row.Take(Header.Length).Any(field => field.Length == 0)
        && !IsRemark(row)
        && row.Index()
            .All(field =>
                field.Item.Length == 0
                || (FieldText.ContentOf(field.Item) == ColumnContent.Text && ContentOf(field.Index) == ColumnContent.Numbers)
            );

    private static bool IsRemark(string[] row) =>
        row.Skip(1).All(field => field.Length == 0) && (row is [] or ["", ..] || StartsRemark(row[0]));
}
