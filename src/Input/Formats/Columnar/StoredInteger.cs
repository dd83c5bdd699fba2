using GotEval.Input.Fields;
using Parquet.Meta;

namespace GotEval.Input.Formats.Columnar;

/// <summary>What a Parquet column of integers stands for: a byte, a decimal, or a count of time since 1970.</summary>
/// <remarks>
/// The library decodes the delta encoding only for plain integers. So such columns are read as those, and converted here.
/// </remarks>
/// <param name="Scale">The digits after a decimal's point.</param>
/// <param name="TicksPerUnit">For a date or timestamp, the length of its unit.</param>
internal sealed record StoredInteger(int Scale = 0, decimal? TicksPerUnit = null)
{
    /// <summary>Whether it is a time in UTC, and not one on an unnamed clock.</summary>
    public bool IsInstant { get; private init; }

    /// <summary>Whether it is a float of two bytes. The library would refuse a whole file for one such column.</summary>
    public bool IsHalf { get; private init; }

    /// <summary>Makes such columns plain integers in a file's schema, and returns what each one meant.</summary>
    public static Dictionary<SchemaElement, StoredInteger> Unwrap(IEnumerable<SchemaElement> schema)
    {
        var meanings = new Dictionary<SchemaElement, StoredInteger>();
        foreach (var element in schema.Where(element => element.Type is Parquet.Meta.Type.INT32 or Parquet.Meta.Type.INT64))
        {
            if (MeaningOf(element) is { } meaning)
            {
                meanings[element] = meaning with
                {
                    IsInstant = element.LogicalType?.TIMESTAMP?.IsAdjustedToUTC
                        ?? element.ConvertedType is ConvertedType.TIMESTAMP_MICROS or ConvertedType.TIMESTAMP_MILLIS,
                };
                (element.LogicalType, element.ConvertedType) = (null, null);
            }
        }

        foreach (var element in schema.Where(element => element.LogicalType?.FLOAT16 is not null))
        {
            (meanings[element], element.LogicalType) = (new() { IsHalf = true }, null);
        }

        return meanings;
    }

    public decimal ToDecimal(long stored) => stored * new decimal(1, 0, 0, isNegative: false, (byte)Scale);

    /// <summary>The time in ISO 8601. One beyond the calendar stays a number, which then joins nothing.</summary>
    public string ToTime(long stored) =>
        (double)stored * (double)TicksPerUnit!.Value is var ticks && ticks > -6e17 && ticks < 2.5e18
            ? FieldText.Of(DateTime.UnixEpoch.AddTicks((long)(stored * TicksPerUnit.Value)))
            : FieldText.Of(stored);

    private static StoredInteger? MeaningOf(SchemaElement element) =>
        element switch
        {
            { LogicalType.DECIMAL.Scale: >= 0 and <= 18 and var scale } => new(scale),
            { ConvertedType: ConvertedType.DECIMAL, Scale: >= 0 and <= 18 and var scale } => new(scale),
            { LogicalType.INTEGER.BitWidth: 8 } or { ConvertedType: ConvertedType.INT_8 or ConvertedType.UINT_8 } => new(Scale: 0),
            { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => new(TicksPerUnit: TimeSpan.TicksPerDay),
            { LogicalType.TIMESTAMP.Unit.NANOS: not null } => new(TicksPerUnit: 0.01m),
            { LogicalType.TIMESTAMP.Unit.MICROS: not null } or { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => new(
                TicksPerUnit: TimeSpan.TicksPerMicrosecond
            ),
            { LogicalType.TIMESTAMP.Unit.MILLIS: not null } or { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => new(
                TicksPerUnit: TimeSpan.TicksPerMillisecond
            ),
            _ => null,
        };
}
