using System.Globalization;
using GotEval.Input.Fields;

namespace GotEval.Input.Formats.Excel;

/// <summary>A cell's value. An empty cell and an error have neither text nor number, and a date is text in ISO 8601.</summary>
internal readonly record struct Cell(string? Text, double? Number = null)
{
    /// <summary>A formula that was saved without its value, as programs that cannot calculate write it.</summary>
    public bool IsUncalculated { get; init; }

    public bool IsEmpty => Number is null && FieldText.Trim(Text).IsEmpty;

    /// <summary>A cell formatted as 000 shows the id 007, and that is what its other exports will say.</summary>
    public static Cell Of(double number, string? format) =>
        new(
            format is { Length: > 1 } && !format.AsSpan().ContainsAnyExcept('0') && double.IsInteger(number)
                ? number.ToString(format, CultureInfo.InvariantCulture)
                : null,
            number
        );

    public override string ToString() => Text ?? (Number is { } number ? FieldText.Of(number) : "");
}
