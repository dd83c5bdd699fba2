using GotEval.Input.Fields;
using GotEval.Input.Phrasing;

namespace GotEval.Input.Tables;

/// <summary>The rows of a table that <see cref="RowFilters"/> keeps.</summary>
internal sealed class FilteredTable : TableView
{
    private readonly Condition[] _conditions;
    private bool _hasRows;

    /// <param name="inner">The table.</param>
    /// <param name="wanted">The values that each column may have.</param>
    public FilteredTable(Table inner, ILookup<int, string> wanted)
        : base(inner)
    {
        _conditions = [.. wanted.Select(values => new Condition(values.Key, [.. values]))];
        foreach (var condition in _conditions)
        {
            File.Describe("where", $"{Wording.Quote(Header[condition.Column])} is {Wording.List(condition.Wanted)}");
        }
    }

    protected override bool TakeRow()
    {
        var stays = true;
        foreach (var condition in _conditions)
        {
            stays &= condition.Allows(Inner.Text(condition.Column)) || condition.Allows(Inner.Original(condition.Column));
        }

        if (!stays)
        {
            File.Skip(Line, "that --where leaves out");
        }

        _hasRows |= stays;
        return stays;
    }

    protected override void Finish()
    {
        if (!_hasRows && _conditions[0].Seen.Count > 0)
        {
            File.WhyEmpty = Array.Find(_conditions, condition => !condition.WasMet) is { } unmet
                ? $"no row has {Wording.List(unmet.Wanted)} in the column {Wording.Quote(Header[unmet.Column])}, which has "
                    + $"{Wording.List(unmet.Seen.Labels)}. Correct --where, or keep it to one table as in --where TABLE.COLUMN=VALUE."
                : "no row meets every --where at once. Give fewer.";
        }
    }

    private sealed class Condition(int column, string[] wanted)
    {
        /// <summary>Bounds the memory for a column in which every row differs.</summary>
        private const int MostRemembered = 1 << 16;

        private readonly List<bool> _verdicts = [];
        private readonly HashSet<string> _plain = [.. wanted.Select(Plain)];

        public int Column => column;

        public string[] Wanted => wanted;

        public LabelTable Seen { get; } = new();

        public bool WasMet { get; private set; }

        public bool Allows(ReadOnlySpan<char> text)
        {
            var seen = Seen.Count < MostRemembered ? Seen.Add(text) : int.MaxValue;
            if (seen < _verdicts.Count)
            {
                return _verdicts[seen];
            }

            var allowed = _plain.Contains(Plain(text.ToString()));
            if (seen == _verdicts.Count)
            {
                _verdicts.Add(allowed);
            }

            WasMet |= allowed;
            return allowed;
        }

        /// <summary>Formats spell <c>true</c> and <c>0.50</c> in their own ways. Zeros in front are kept, as in an id.</summary>
        private static string Plain(string text) =>
            text.AsSpan().ContainsAny('.', ',')
            && NumberText.TryParse(text, out var number, out var form)
            && form != NumberForm.CommaOrThousands
                ? FieldText.Of(number)
                : FieldText.Compose(text).ToUpperInvariant();
    }
}
