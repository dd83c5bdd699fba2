using System.Runtime.CompilerServices;
using GotEval.Input.Fields;
using GotEval.Input.Phrasing;
using GotEval.Input.Tables;

namespace GotEval.Input.Periods;

/// <summary>The distinct periods of one file as written, and then as <see cref="PeriodCalendar"/> labels them.</summary>
internal sealed class PeriodColumn(FileReading file)
{
    private readonly List<(long? Line, string? Column)> _firstSeen = [];
    private readonly LabelTable _spellings = new();

    public FileReading File => file;

    public IReadOnlyList<string> Spellings => _spellings.Labels;

    /// <summary>Whether the format says that its times are in UTC.</summary>
    public bool HoldsInstants { get; init; }

    /// <summary>The spellings that are some row's period, and not only a cutoff.</summary>
    public HashSet<int> Targets { get; } = [];

    /// <summary>Each spelling, taken apart.</summary>
    public WrittenPeriod[] Written { get; set; } = [];

    /// <summary>The label of each spelling.</summary>
    public string[] Labels { get; set; } = [];

    /// <summary>The index of a spelling, which is new or not.</summary>
    public int Add(ReadOnlySpan<char> text, long? line, string? column)
    {
        var index = _spellings.Add(text);
        if (index == _firstSeen.Count)
        {
            _firstSeen.Add((line, column));
        }

        return index;
    }

    /// <summary>The index of a spelling in the current row of a table.</summary>
    [MethodImpl(Hot.Inline)]
    public int Add(ReadOnlySpan<char> text, Table table, int column) =>
        _spellings.Add(text) is var index && index < _firstSeen.Count ? index : Add(text, table.Line, table.Header[column]);

    /// <summary>A spelling and its place, for a message about another.</summary>
    public string Cite(int index) => Wording.Quote(Spellings[index]) + (_firstSeen[index].Line is { } line ? $" on {file.At(line)}" : "");

    /// <summary>An error at a spelling's first place. The problem follows the quoted spelling.</summary>
    public InputException Error(int index, string problem) =>
        file.Error(_firstSeen[index].Line, _firstSeen[index].Column, $"{Wording.Quote(Spellings[index])} {problem}");
}
