using System.Globalization;
using System.Numerics;
using System.Text;
using GotEval.Input.Fields;
using Parquet;
using Parquet.Schema;

namespace GotEval.Input.Formats.Columnar;

/// <summary>One column of one Parquet row group, whatever its type.</summary>
internal abstract class ParquetColumn
{
    public static bool IsNumeric(DataField field) => Type.GetTypeCode(field.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal;

    public static bool IsString(DataField field) =>
        field.ClrType == typeof(ReadOnlyMemory<char>) || field.ClrType == typeof(ReadOnlyMemory<byte>);

    public static bool IsReadable(DataField field) =>
        IsString(field)
        || field.ClrType == typeof(Guid)
        || Type.GetTypeCode(field.ClrType) is TypeCode.Boolean or (>= TypeCode.Int16 and <= TypeCode.DateTime);

    public static ParquetColumn Read(ParquetRowGroupReader group, DataField field, StoredInteger? meaning, CancellationToken cancellation)
    {
        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Of<double>(FieldText.Of, value => value),

            // Through their shortest text, these give the number that a CSV of the same table would.
            TypeCode.Single => Of<float>(value => FieldText.Of(ViaText(value)), ViaText),
            TypeCode.Decimal => Decimals<decimal>(value => value),
            TypeCode.Int16 => Whole<short>(),
            TypeCode.UInt16 => Whole<ushort>(),
            TypeCode.Int32 => Whole<int>(),
            TypeCode.UInt32 => Whole<uint>(),
            TypeCode.Int64 => Whole<long>(),
            TypeCode.UInt64 => Whole<ulong>(),
            TypeCode.DateTime => Of<DateTime>(FieldText.Of),
            TypeCode.Boolean => Of<bool>(value => value ? "true" : "false"),
            _ when field.ClrType == typeof(ReadOnlyMemory<char>) => new Strings(
                Cells<ReadOnlyMemory<char>>.Read(group, field, cancellation)
            ),
            _ when field.ClrType == typeof(ReadOnlyMemory<byte>) => Of<ReadOnlyMemory<byte>>(value => Encoding.UTF8.GetString(value.Span)),
            _ when field.ClrType == typeof(Guid) => Of<Guid>(value => value.ToString()),
            _ => throw new NotSupportedException($"the column {field.Name} is of type {field.ClrType.Name}"),
        };

        ParquetColumn Decimals<T>(Func<T, decimal> exact)
            where T : struct =>
            Of<T>(
                value => exact(value).ToString("0.############################", CultureInfo.InvariantCulture),
                value => ViaText(exact(value))
            );

        ParquetColumn Whole<T>()
            where T : struct, IBinaryInteger<T> =>
            meaning switch
            {
                null => Of<T>(value => value.ToString(null, CultureInfo.InvariantCulture), double.CreateChecked),
                { TicksPerUnit: null } => Decimals<T>(value => meaning.ToDecimal(long.CreateChecked(value))),
                _ => Of<T>(value => meaning.ToTime(long.CreateChecked(value))),
            };

        ParquetColumn Of<T>(Func<T, string> format, Func<T, double>? toNumber = null)
            where T : struct => new Typed<T>(Cells<T>.Read(group, field, cancellation), format, toNumber);
    }

    /// <summary>The field as text, which is empty for null.</summary>
    public abstract ReadOnlySpan<char> Text(int row);

    public virtual bool TryGetNumber(int row, out double number)
    {
        number = 0;
        return false;
    }

    private static double ViaText<T>(T value)
        where T : ISpanFormattable
    {
        Span<char> text = stackalloc char[64];
        value.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    /// <summary>A value for each row, and for a column with nulls whether each row has one.</summary>
    private readonly record struct Cells<T>(T[] Values, int[]? Levels)
        where T : struct
    {
        public bool IsNull(int row) => Levels is not null && Levels[row] == 0;

        public static Cells<T> Read(ParquetRowGroupReader group, DataField field, CancellationToken cancellation)
        {
            var values = new T[group.RowCount];
            var levels = field.MaxDefinitionLevel > 0 ? new int[values.Length] : null;
            group
                .ReadRawAsync<T>(field, values, levels is null ? default(Memory<int>?) : levels, null, cancellation)
                .AsTask()
                .GetAwaiter()
                .GetResult();
            if (levels is null || !levels.Contains(0))
            {
                return new(values, null);
            }

            // The values come packed, without the nulls.
            for (int row = values.Length - 1, packed = values.Length - levels.AsSpan().Count(0); row >= 0; row--)
            {
                values[row] = levels[row] == 0 ? default : values[--packed];
            }

            return new(values, levels);
        }
    }

    private sealed class Strings(Cells<ReadOnlyMemory<char>> cells) : ParquetColumn
    {
        public override ReadOnlySpan<char> Text(int row) => cells.Values[row].Span;
    }

    private sealed class Typed<T>(Cells<T> cells, Func<T, string> format, Func<T, double>? toNumber) : ParquetColumn
        where T : struct
    {
        // Keys repeat, so each is formatted once.
        private readonly Dictionary<T, string> _texts = [];

        public override ReadOnlySpan<char> Text(int row) =>
            cells.IsNull(row) ? ""
            : _texts.TryGetValue(cells.Values[row], out var text) ? text
            : _texts[cells.Values[row]] = format(cells.Values[row]);

        public override bool TryGetNumber(int row, out double number)
        {
            number = toNumber is null || cells.IsNull(row) ? double.NaN : toNumber(cells.Values[row]);
            return toNumber is not null;
        }
    }
}
