using System.Runtime.CompilerServices;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>The first rows of a sheet or a text file, in which the header may stand below titles and notes.</summary>
internal sealed class TablePreview
{
    public const int MostRows = 100;

    private readonly IReadOnlyList<string[]> _rows;
    private readonly string[]? _given;
    private readonly int _firstOfBody;

    /// <param name="rows">The rows.</param>
    /// <param name="names">The names in use.</param>
    /// <param name="given">The user's names for the columns, which a file with a plain header of its own does not need.</param>
    public TablePreview(IReadOnlyList<string[]> rows, ColumnNames names, string[]? given)
    {
        (_rows, _given) = (rows, given);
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

        if (given is not null && known[HeaderIndex] < 3)
        {
            // A row of data has a number or an empty value. A first row of words alone is a header to be replaced.
            HeaderIndex = Math.Min(HeaderIndex, Array.FindIndex(widths, filled => filled >= 2) is var first and >= 0 ? first : HeaderIndex);
            var isReplaced = rows[HeaderIndex].Take(given.Length).All(field => FieldText.ContentOf(field) == ColumnContent.Text);
            (Header, RowsBeforeData) = (given, _firstOfBody = HeaderIndex + (isReplaced ? 1 : 0));
            (KnownNames, RowsLikeHeader) = (FitsGiven ? given.Length : 0, Body.Count(row => row.Length == given.Length));
            return;
        }

        _firstOfBody = HeaderIndex + 1;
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

    /// <summary>The place of the header or, if the user gave that, of the first row. It is -1 when they hold nothing.</summary>
    public int HeaderIndex { get; }

    /// <summary>The rows up to the header, and a row of units below it.</summary>
    public int RowsBeforeData { get; }

    public string[] Header { get; } = [];

    /// <summary>How many of the header's names are usual ones.</summary>
    public int KnownNames { get; }

    /// <summary>How many rows have as many fields as the header.</summary>
    public int RowsLikeHeader { get; }

    private IEnumerable<string[]> Body => _rows.Skip(_firstOfBody);

    private bool FitsGiven =>
        _rows[HeaderIndex].Length >= _given!.Length && _rows[HeaderIndex].Skip(_given.Length).All(text => text.Length == 0);

    /// <summary>Whether a row's first field marks it as a comment or a code fence, provided that it has no other.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool StartsRemark(ReadOnlySpan<char> first) => first is ['#', ..] or ['`', '`', '`', ..] or ['/', '/', ..];

    public ColumnContent ContentOf(int column) =>
        Body.Where(row => column < row.Length).Select(row => FieldText.ContentOf(row[column])).DefaultIfEmpty().Max();

    public List<string> Head(int column) =>
        [.. _rows.Skip(RowsBeforeData).Where(row => !IsRemark(row)).Select(row => column < row.Length ? row[column] : "")];

    /// <summary>Notes where the header came from and the rows that are skipped before the data, given the line of each.</summary>
    public void Account(FileReading file, Func<int, long> lineOf)
    {
        if (Header == _given)
        {
            file.Describe(
                "header",
                FitsGiven
                    ? "as --header gives it"
                    : throw file.Error(
                        lineOf(HeaderIndex),
                        null,
                        $"--header names {Wording.Count(_given.Length, "column")}, but the row has {_rows[HeaderIndex].Length}. "
                            + "Name each, in order."
                    )
            );
            if (RowsBeforeData > HeaderIndex)
            {
                file.Skip(lineOf(HeaderIndex), "of names that --header replaces");
            }
        }
        else if (_given is not null)
        {
            file.Note("has a header of its own, which was read instead of --header.");
        }

        for (var i = 0; i < RowsBeforeData; i++)
        {
            if (i != HeaderIndex && _rows[i].Any(field => field.Length > 0))
            {
                file.Skip(lineOf(i), i < HeaderIndex ? "above the header" : "of units");
            }
        }
    }

    /// <summary>A row of units has words or dashes under the columns of numbers, and nothing under the keys.</summary>
    private bool IsUnits(string[] row) =>
        row.Any(field => field.Length > 0)
        && row.Take(Header.Length).Any(field => field.Length == 0)
        && !IsRemark(row)
        && row.Index()
            .All(field =>
                field.Item.Length == 0
                || (
                    (FieldText.ContentOf(field.Item) == ColumnContent.Text || NumberText.IsDash(field.Item))
                    && ContentOf(field.Index) == ColumnContent.Numbers
                )
            );

    private static bool IsRemark(string[] row) =>
        row.Skip(1).All(field => field.Length == 0) && (row is [] or ["", ..] || StartsRemark(row[0]));
}
