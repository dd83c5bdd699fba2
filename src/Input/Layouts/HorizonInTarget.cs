using System.Text.RegularExpressions;
using GotEval.Input.Fields;
using GotEval.Input.Tables;

namespace GotEval.Input.Layouts;

/// <summary>The older forecast hubs' targets, such as <c>2 wk ahead inc death</c>: a horizon, and then what is forecast.</summary>
internal sealed partial class HorizonInTarget : TableView
{
    private readonly int _target;
    private readonly LabelTable _spellings = new();
    private readonly List<(string Horizon, string Target)> _parts = [];
    private int _current;

    private HorizonInTarget(Table inner, int target)
        : base(inner, "horizon") => _target = target;

    public static Table Reshape(Table table, ColumnNames names)
    {
        if (table.File.Table == TableKind.Actuals)
        {
            return table;
        }

        var columns = new ColumnFinder(table, names, Role.Horizon);
        if (
            columns.Candidates(Role.Horizon).Count > 0
            || columns.Named("target") is not [var target]
            || !table.Head(target).Any(text => Ahead().IsMatch(text))
        )
        {
            return table;
        }

        table.File.Describe("shape", "the horizon is inside the target");
        return new HorizonInTarget(table, target);
    }

    public override ReadOnlySpan<char> Text(int column) =>
        column == _target ? _parts[_current].Target
        : column == InnerWidth ? _parts[_current].Horizon
        : Inner.Text(column);

    public override ReadOnlySpan<char> Original(int column) => column == _target ? Inner.Text(column) : Text(column);

    protected override bool IsOwn(int column) => column == _target || column == InnerWidth;

    protected override bool TakeRow()
    {
        _current = _spellings.Add(Inner.Text(_target));
        if (_current == _parts.Count)
        {
            var text = _spellings.Labels[_current];
            _parts.Add(
                Ahead().Match(text) is { Success: true, Groups: var groups }
                    ? (groups["horizon"].Value, groups["target"].Value)
                    : ("", text)
            );
        }

        return true;
    }

    [GeneratedRegex(
        @"^(?<horizon>-?[0-9]+) (?:wk|week|day|month)s? ahead (?<target>.+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Ahead();
}
