using GotEval.Input.Fields;
using GotEval.Input.Formats;
using GotEval.Input.Ids;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>A pivot table as a spreadsheet saves it: a label only on the first row of its group, and subtotals between groups.</summary>
/// <remarks>An empty key is otherwise an error, so the head must show this pattern throughout.</remarks>
internal sealed class PivotTable : TableView
{
    private readonly int _first;

    /// <summary>The label in force in each column that leaves it out. The column after them has one on every row.</summary>
    private readonly string[] _labels;

    /// <summary>Whether each group starts with a row of its own, as in Excel's outline form.</summary>
    private readonly bool _hasHeadings;

    private bool _hasFilled;

    private PivotTable(Table inner, int first, int levels, bool hasHeadings)
        : base(inner) => (_first, _labels, _hasHeadings) = (first, [.. Enumerable.Repeat("", levels)], hasHeadings);

    public override bool CanSplit => false;

    public static Table Reshape(Table table, LocaleIndex locales, ReadContext context)
    {
        var first = table.Header.ToList().FindIndex(name => name.Length > 0);
        if (table.HeaderLine is null || first < 0)
        {
            return table;
        }

        RefuseCompactForm(table, first, locales);
        if (table.Head(first) is not [{ Length: > 0 }, ..] outer || !outer.Contains(""))
        {
            return table;
        }

        var keys = Enumerable
            .Range(first, table.Header.Count - first)
            .TakeWhile(i => !HoldsValues(table.Header[i], locales, context))
            .Select(table.Head)
            .ToList();
        if (keys.Count == 0)
        {
            return table;
        }

        var all = outer.Select((_, row) => keys.ConvertAll(column => column.ElementAtOrDefault(row) ?? "")).ToList();
        var rows = all.FindAll(row => !row.Zip(row.Skip(1)).Any(pair => IsSubtotal(pair.First, pair.Second)));
        var depths = rows.ConvertAll(row => row.FindIndex(label => label.Length > 0));
        var levels = depths.CountBy(depth => depth).Where(depth => depth.Value > 1).Select(depth => depth.Key).DefaultIfEmpty().Max();
        var labels = rows.Select(row => row[0]).Where(label => label.Length > 0).ToList();
        return
            levels > 0
            && labels.Distinct().Count() == labels.Count
            && (rows.Count >= 2 * labels.Count || rows.Count < all.Count)
            && table.Header.Skip(first).Take(levels).Any(context.Columns.IsKnown)
            ? new PivotTable(table, first, levels, hasHeadings: rows[0][1..(levels + 1)].TrueForAll(label => label.Length == 0))
            : table;
    }

    public override ReadOnlySpan<char> Text(int column) => IsOwn(column) ? _labels[column - _first] : Inner.Text(column);

    protected override bool IsOwn(int column) => column >= _first && column < _first + _labels.Length;

    protected override bool TakeRow()
    {
        var depth = 0;
        while (depth < _labels.Length && Own(depth).IsEmpty)
        {
            depth++;
        }

        for (var level = depth; level < _labels.Length; level++)
        {
            _labels[level] = Own(level).ToString();
        }

        if (depth > 0 && !_hasFilled)
        {
            _hasFilled = true;
            File.Note(
                $"read as a pivot table: where {Wording.Quote(Header[_first])} or a label beside it is left out, the one above holds."
            );
        }

        for (var level = depth; level < _labels.Length; level++)
        {
            if (IsSubtotal(Own(level), Own(level + 1)) || (_hasHeadings && level == depth && Own(level + 1).IsEmpty))
            {
                File.Skip(Line, "of totals");
                return false;
            }
        }

        return true;
    }

    private static bool IsSubtotal(ReadOnlySpan<char> label, ReadOnlySpan<char> next) => next.IsEmpty && TotalLabel.Marks(label);

    private static bool HoldsValues(string name, LocaleIndex locales, ReadContext context) =>
        ColumnNames.IsValue(name) || context.Calendar.Format.IsOnCalendar(name) || locales.Find(name) != LocaleIndex.Unknown;

    /// <summary>With groups and their members in one column, a misspelt locale could not be told from the next product.</summary>
    private static void RefuseCompactForm(Table table, int first, LocaleIndex locales)
    {
        if (
            ColumnNames.Fold(table.Header[first])
                is "rowlabels"
                    or "zeilenbeschriftungen"
                    or "étiquettesdelignes"
                    or "etiquetasdefila"
                    or "rijlabels"
            && table.Examples(first) is var labels
            && locales.CountAmong(labels) is var known and > 0
            && known < labels.Count
            && table.Head(first).Count(label => !TotalLabel.Is(label)) > labels.Count
        )
        {
            throw table.HeaderError(
                "this pivot table has groups and their members in one column. Show it in tabular form, and save it again."
            );
        }
    }

    private ReadOnlySpan<char> Own(int level) => Inner.TextOrEmpty(_first + level);
}
