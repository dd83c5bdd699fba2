using System.Runtime.CompilerServices;
using GotEval.Input.Fields;
using GotEval.Input.Ids;
using GotEval.Input.Tables;

namespace GotEval.Input.Demand;

/// <summary>Turns the locales of one file into indices, looking each spelling up only once.</summary>
internal sealed class LocaleColumn(Table table, LocaleIndex index, string hint, ProblemList problems)
{
    /// <summary>In place of a locale, the row has a label such as <c>Total</c>.</summary>
    public const int Total = -4;

    private readonly LabelTable _spellings = new();
    private readonly List<int> _indices = [];

    /// <summary>The locale's index, or a negative number when it is ignored or has been reported.</summary>
    [MethodImpl(Hot.Inline)]
    public int Find(ReadOnlySpan<char> text, long? line, int column)
    {
        var spelling = _spellings.Add(text);
        return spelling < _indices.Count ? _indices[spelling] : FindNew(text, line, column);
    }

    private int FindNew(ReadOnlySpan<char> text, long? line, int column)
    {
        var found = index.Find(text);
        found = found == LocaleIndex.Unknown && TotalLabel.Is(text) ? Total : found;
        _indices.Add(found);
        if (found is LocaleIndex.Unknown or LocaleIndex.Ambiguous)
        {
            problems.Report(table.File.Error(line, table.Header[column], index.Explain(text) + hint));
        }

        return found;
    }
}
