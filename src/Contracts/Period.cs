using System.Globalization;

namespace GotEval.Contracts;

/// <summary>A period's label: a date such as <c>2025-01-11</c>, or any text such as <c>2025-W03</c> or <c>17</c>.</summary>
/// <param name="Label">The label as results show it. Dates and times are in ISO 8601.</param>
[GenerateSerializer, Immutable]
public readonly record struct Period(string Label)
{
    /// <summary>Orders periods by time or number. ISO dates need no parsing: their runs of digits already sort by time.</summary>
    public static IComparer<Period> Order { get; } = Comparer<Period>.Create((a, b) => LabelOrder.Compare(a.Label, b.Label));

    /// <summary>The period of one day.</summary>
    public static Period Of(DateOnly date) => new(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));

    /// <inheritdoc />
    public override string ToString() => Label;
}
