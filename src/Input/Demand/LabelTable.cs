namespace GotEval.Input;

/// <summary>Numbers the distinct texts of a column in order of first sight, and allocates only for a new one.</summary>
internal sealed class LabelTable
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _indices = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<string> _labels = [];
    private string _lastLabel = "";
    private int _last = -1;

    public IReadOnlyList<string> Labels => _labels;

    public int Count => _labels.Count;

    /// <summary>The index of a trimmed text. Most rows repeat the text of the row before, which costs one comparison.</summary>
    public int Add(ReadOnlySpan<char> text) => text.SequenceEqual(_lastLabel) && _last >= 0 ? _last : Look(text);

    private int Look(ReadOnlySpan<char> text)
    {
        if (!_indices.TryGetValue(text, out var label, out _last))
        {
            (label, _last) = (text.ToString(), _labels.Count);
            _indices.Dictionary.Add(label, _last);
            _labels.Add(label);
        }

        _lastLabel = label;
        return _last;
    }
}
