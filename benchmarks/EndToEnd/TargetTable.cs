using GotEval.Input.Periods;

namespace GotEval.EndToEnd;

/// <summary>Measured figures beside their upper limits.</summary>
internal sealed class TargetTable
{
    public const string Times = "0.00×";
    public const string Percent = "0.0%";
    public const string Kilobytes = "0.00 kB";
    public const string Megabytes = "#,0 MB";

    private readonly MarkdownTable _table = new("What", "Measured", "Target", "Met");

    /// <param name="measured">Null where the tool or the system does not give it.</param>
    public void Add(string what, double? measured, double atMost, string format) =>
        _table.Add(
            what,
            measured?.ToString(format, null) ?? "not measured",
            atMost.ToString(format, null),
            measured is null ? "unknown"
                : measured <= atMost ? "yes"
                : "**no**"
        );

    public void Print() => _table.Print();
}
